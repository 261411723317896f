from typing import Any

from django.core.management.base import CommandError
from django.core.management.commands import migrate
from django.db import OperationalError
from django.utils.translation import gettext as _

from governance.console.selectors import preflight
from governance.core.errors import Refusal


class Command(migrate.Command):
    """Django's own command. People who know Django try it first, so it points them to `setup`."""

    def handle(self, *args: Any, **options: Any) -> None:
        if not self._called_from_command_line:  # type: ignore[attr-defined]
            super().handle(*args, **options)
            return
        advice = _("Run `axis-console setup`, which migrates and also makes the roles, policies and axes.")
        try:
            preflight.check_host()
        except (Refusal, OperationalError) as error:
            raise CommandError(f"{error} {advice}") from error
        super().handle(*args, **options)
        if options["verbosity"]:
            self.stdout.write(advice)
