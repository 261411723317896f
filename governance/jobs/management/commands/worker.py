import signal
import threading
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.jobs import worker


class Command(ConsoleCommand):
    help = gettext_lazy("Runs jobs until it is stopped. Any number may run, on any machines.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--threads", type=int, default=worker.THREADS, help=_("how many jobs to run at once"))

    def handle(self, *args: Any, threads: int, **options: Any) -> None:
        if threads < 1:
            raise Refusal(_("--threads must be at least 1."))
        stopped = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda _number, _frame: stopped.set())
        self.stdout.write(_("Waiting for jobs. Press Ctrl-C to stop."))
        self.stdout.flush()
        worker.work(keep_going=lambda: not stopped.is_set(), threads=threads)
