from django.core.management.commands import flush
from django.utils.translation import gettext_lazy

from governance.core.refused_commands import Refused


class Command(Refused, flush.Command):
    instead = gettext_lazy("To remove the console, see `axis-console setup --script removal`.")
