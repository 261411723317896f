from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.council.services.amendments import end_seat


class Command(ConsoleCommand):
    help = gettext_lazy("Ends a seat on the council, without a vote.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", help=_("the seat's name"))
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, name: str, reason: str, **options: Any) -> None:
        end_seat(actor=self.operator, name=name, reason=reason)
        self.stdout.write(_("Ended the seat %(name)s.") % {"name": name})
