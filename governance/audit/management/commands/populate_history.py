from simple_history.management.commands import populate_history

from governance.core.refused_commands import APPEND_ONLY, Refused


class Command(Refused, populate_history.Command):
    instead = APPEND_ONLY
