from django.contrib.auth.management.commands import createsuperuser
from django.utils.translation import gettext_lazy

from governance.core.refused_commands import Refused


class Command(Refused, createsuperuser.Command):
    instead = gettext_lazy("Use `axis-console add_user NAME --role admin`.")
