from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.api import limits
from governance.api.models import Scope
from governance.api.services import tokens
from governance.core.commands import ConsoleCommand


class Command(ConsoleCommand):
    help = gettext_lazy("Makes a token for an agent, and prints its secret, which is shown only this once.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("agent", metavar="AGENT", help=_("such as agent:indexer"))
        parser.add_argument("--scope", action="append", required=True, choices=Scope.values, help=_("may repeat"))
        parser.add_argument("--purpose", required=True, help=_("where the token is kept, and what it is for"))
        parser.add_argument("--days", type=int, default=limits.DEFAULT_TOKEN_DAYS)
        parser.add_argument("--requests-a-minute", type=int, default=limits.DEFAULT_REQUESTS_A_MINUTE)

    def handle(self, *args: Any, agent: str, scope: list[str], **options: Any) -> None:
        terms = {name: options[name] for name in ("purpose", "days", "requests_a_minute")}
        self.stdout.write(tokens.issue(actor=self.operator, agent_name=agent, scopes=scope, **terms).secret)
