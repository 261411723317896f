import logging
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console import server
from governance.console.demo import loading, logins
from governance.core.commands import ConsoleCommand

LOOPBACK = "127.0.0.1"


class Command(ConsoleCommand):
    help = gettext_lazy("Serves the console on loopback, over an embedded database with sample data.")
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--no-worker", action="store_true", help=_("leave jobs to `axis-console worker`"))

    def execute(self, *args: Any, **options: Any) -> Any:
        if settings.DATABASE_URL:
            raise CommandError(_("The demo uses only its embedded database. Unset DATABASE_URL to run it."))
        return super().execute(*args, **options)

    def handle(self, *args: Any, port: int, no_worker: bool, **options: Any) -> None:
        server.check_port(LOOPBACK, port)
        self.progress(_("Preparing the sample data…"))
        passwords = logins.passwords(settings.CONSOLE_DATA_DIR, loading.ACCOUNTS)
        loading.load(self.operator, passwords)
        self.progress("")
        server.serve(
            host=LOOPBACK,
            port=port,
            workers=2,
            run_jobs=not no_worker,
            when_ready=lambda: self.announce(port, passwords),
        )

    def announce(self, port: int, passwords: dict[str, str]) -> None:
        # Only now, since loading the application sets the logging up again.
        logging.getLogger("governance").setLevel(logging.WARNING)
        lines = [
            _("The demo is at %(address)s") % {"address": f"http://{LOOPBACK}:{port}{reverse('admin:index')}"},
            "",
            f"  {_('Username'):<18}{_('Password')}",
            *(f"  {name:<18}{password}" for name, password in passwords.items()),
            "",
            _("Its data is in %(folder)s. Press Ctrl-C to stop.") % {"folder": settings.CONSOLE_DATA_DIR},
        ]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
