from simple_history.management.commands import clean_duplicate_history

from governance.core.refused_commands import APPEND_ONLY, Refused


class Command(Refused, clean_duplicate_history.Command):
    instead = APPEND_ONLY
