from django.core.management.commands import loaddata
from django.utils.translation import gettext_lazy

from governance.core.refused_commands import Refused


class Command(Refused, loaddata.Command):
    instead = gettext_lazy("Use the import commands, or restore a backup with pg_restore.")
