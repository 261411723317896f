from typing import Any

from django.utils.translation import gettext_lazy, ngettext

from governance.core.commands import ConsoleCommand
from governance.council import services
from governance.council.services import other_tools


class Command(ConsoleCommand):
    help = gettext_lazy("Closes the council requests that are overdue, or that another tool has closed.")

    def handle(self, *args: Any, **options: Any) -> None:
        count = services.expire_due(actor=self.operator)
        other_tools.scan()
        self.stdout.write(ngettext("Closed %(n)d request.", "Closed %(n)d requests.", count) % {"n": count})
