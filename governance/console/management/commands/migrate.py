from typing import Any

from django.core.management.base import CommandError
from django.core.management.commands import migrate
from django.db import OperationalError
from django.utils.translation import gettext as _

from governance.console.selectors import preflight
from governance.console.services import functions
from governance.core.errors import Refusal
from governance.core.schema import pending_migrations


class Command(migrate.Command):
    """Django's own command. People who know Django try it first, so it points them to `setup`."""

    def handle(self, *args: Any, **options: Any) -> None:
        if not self._called_from_command_line:  # type: ignore[attr-defined]
            self.migrate(*args, **options)
            return
        advice = _("Run `axis-console setup`, which migrates and also makes the roles, policies and axes.")
        try:
            preflight.check_host()
        except (Refusal, OperationalError) as error:
            raise CommandError(f"{error} {advice}") from error
        try:
            self.migrate(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        if options["verbosity"]:
            self.stdout.write(advice)

    def migrate(self, *args: Any, **options: Any) -> None:
        """The definitions in `sql/functions/` are written for the latest tables, so they wait for every migration."""
        super().handle(*args, **options)
        if options["plan"] or options["check_unapplied"] or options["prune"] or pending_migrations():
            return
        applied = functions.apply()
        if applied and options["verbosity"]:
            self.stdout.write(_("Functions and views brought up to date: %(count)d.") % {"count": len(applied)})
