"""Stands in for the commands of Django and its add-ons that would change governed data off the record."""

from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

APPEND_ONLY = gettext_lazy("History is written with each change, and is never filled in or trimmed afterwards.")


class Refused:
    """List it before the original command, whose arguments it then takes. `instead` says what to do."""

    instead: Any
    help: Any = ""

    def create_parser(self, *args: Any, **kwargs: Any) -> Any:
        self.help = self.refusal()
        return super().create_parser(*args, **kwargs)  # type: ignore[misc]

    def refusal(self) -> str:
        return _("This command is refused, because it would leave no record. %(instead)s") % {"instead": self.instead}

    def execute(self, *args: Any, **options: Any) -> None:
        raise CommandError(self.refusal())
