from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.council.services.amendments import accept_risk
from governance.host.models.requests import Risk


class Command(ConsoleCommand):
    help = gettext_lazy("Accepts the lower risk level that the host has given an action, without a vote.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("action", help=_("the action's code"))
        parser.add_argument("risk", choices=Risk.values, help=_("the level that the host's row has now"))
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, action: str, risk: str, reason: str, **options: Any) -> None:
        accept_risk(actor=self.operator, action_code=action, risk_level=risk, reason=reason)
        self.stdout.write(_("Accepted %(risk)s risk for %(action)s.") % {"risk": risk, "action": action})
