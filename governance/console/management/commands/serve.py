from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.server import serve
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal


class Command(ConsoleCommand):
    help = gettext_lazy("Runs the production server.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help=_("the address to listen on (default: loopback)"))
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=2)
        parser.add_argument("--no-worker", action="store_true", help=_("leave jobs to `axis-console worker`"))

    def handle(self, *args: Any, host: str, port: int, workers: int, no_worker: bool, **options: Any) -> None:
        if settings.SECRET_KEY_IS_THROWAWAY:
            raise Refusal(_("Set SECRET_KEY to a long random value, the same on every instance."))
        if workers < 1:
            raise Refusal(_("--workers must be at least 1."))
        serve(
            host=host, port=port, workers=workers, run_jobs=not no_worker, when_ready=lambda: self.announce(host, port)
        )

    def announce(self, host: str, port: int) -> None:
        self.stdout.write(_("Serving on %(address)s") % {"address": f"http://{host}:{port}{reverse('admin:index')}"})
        self.stdout.flush()
