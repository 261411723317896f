from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.council.models import QuorumPolicy
from governance.council.services.amendments import edit_policy, version_of
from governance.host.models.requests import Risk


class Command(ConsoleCommand):
    help = gettext_lazy("Sets how many seats a risk level needs. Once the council exists, this files a request for it.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("risk", choices=Risk.values)
        parser.add_argument("--other-seats", type=int, required=True, help=_("approvals besides the president's"))
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, risk: str, other_seats: int, reason: str, **options: Any) -> None:
        policy = QuorumPolicy.objects.filter(pk=risk).first()
        motion = edit_policy(
            actor=self.operator,
            risk_level=risk,
            values={"other_seats": other_seats},
            version=version_of(policy) if policy else "",
            reason=reason,
        )
        filed = _("Filed request %(code)s for the council's vote.")
        self.stdout.write(filed % {"code": motion.request.code} if motion else _("The policy is changed."))
