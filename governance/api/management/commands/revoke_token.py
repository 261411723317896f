from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.api.services import tokens
from governance.core.commands import ConsoleCommand


class Command(ConsoleCommand):
    help = gettext_lazy("Revokes an agent's token at once.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("prefix", metavar="PREFIX", help=_("the token's first characters, as its page shows them"))
        parser.add_argument("--reason", default="")

    def handle(self, *args: Any, prefix: str, reason: str, **options: Any) -> None:
        token = tokens.revoke(actor=self.operator, prefix=prefix, reason=reason)
        self.stdout.write(_("Revoked: %(token)s") % {"token": token})
