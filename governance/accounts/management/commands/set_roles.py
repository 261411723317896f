from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.accounts import selectors, services
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.core.roles import Role


class Command(ConsoleCommand):
    help = gettext_lazy("Gives a person roles or takes them away, without a vote.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--grant", action="append", default=[], choices=Role.values, help=_("may repeat"))
        parser.add_argument("--revoke", action="append", default=[], choices=Role.values, help=_("may repeat"))
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, name: str, grant: list[str], revoke: list[str], reason: str, **options: Any) -> None:
        if (user := User.objects.filter(username=name).first()) is None:
            raise Refusal(_("There is no user named %(name)s.") % {"name": name})
        if not (grant or revoke):
            raise Refusal(_("Name a role with --grant or --revoke."))
        services.set_roles(actor=self.operator, user=user, grant=grant, revoke=revoke, reason=reason)
        roles = ", ".join(user.groups.order_by("name").values_list("name", flat=True))
        self.stdout.write(_("The roles of %(name)s: %(roles)s.") % {"name": name, "roles": roles or "—"})
        if grant and (admin := selectors.password_known_to(user)):
            text = _("%(admin)s once set this password. Replace it: `axis-console reset_user %(name)s --password`.")
            self.stdout.write(text % {"admin": admin, "name": name})
