from django.contrib.auth.management.commands import changepassword
from django.utils.translation import gettext_lazy

from governance.core.refused_commands import Refused


class Command(Refused, changepassword.Command):
    instead = gettext_lazy("Use `axis-console reset_user NAME --password`.")
