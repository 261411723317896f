from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.accounts.passwords import read_password
from governance.core.commands import ConsoleCommand
from governance.core.roles import Role
from governance.council.services.people import add_user


class Command(ConsoleCommand):
    help = gettext_lazy("Adds a person. The password comes from CONSOLE_PASSWORD or a prompt.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", action="append", required=True, choices=Role.values, help=_("may repeat"))
        parser.add_argument("--email", default="", help=_("where to send word of council requests"))

    def handle(self, *args: Any, name: str, role: list[str], email: str, **options: Any) -> None:
        password = read_password()
        user = add_user(actor=self.operator, name=name, roles=role, password=password, email=email)
        self.stdout.write(_("Added %(name)s as %(roles)s.") % {"name": user, "roles": ", ".join(sorted(set(role)))})
