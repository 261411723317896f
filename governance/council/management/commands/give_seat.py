from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.council.models import Seat
from governance.council.services.amendments import give_seat


class Command(ConsoleCommand):
    help = gettext_lazy("Seats a person or an agent on the council, without a vote.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("holder", help=_("a username or, for an AI seat, an agent's name"))
        parser.add_argument("--kind", required=True, choices=Seat.Kind.values)
        parser.add_argument("--name", default="", help=_("the seat's name, if not the holder's"))
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, holder: str, kind: str, name: str, reason: str, **options: Any) -> None:
        if kind == Seat.Kind.AI:
            give_seat(actor=self.operator, kind=kind, agent_name=holder, name=name, reason=reason)
        elif user := User.objects.filter(username=holder).first():
            give_seat(actor=self.operator, kind=kind, user=user, name=name, reason=reason)
        else:
            raise Refusal(_("There is no user %(name)s.") % {"name": holder})
        self.stdout.write(_("Seated %(name)s.") % {"name": holder})
