"""The entry point of `axis-console` and `manage.py`."""

import os
import signal
import sys
import textwrap
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import ManagementUtility, get_commands, load_command_class
from django.utils.translation import gettext as _

from governance import __version__
from governance.core.refused_commands import Refused


class ConsoleUtility(ManagementUtility):
    def main_help_text(self, commands_only: bool = False) -> str:
        """The console's commands, each with what it does, and then Django's by name."""
        if commands_only:
            return super().main_help_text(commands_only)
        apps = dict(sorted(get_commands().items()))
        ours = {name: load_command_class(app, name) for name, app in apps.items() if app.startswith("governance.")}
        helps = {name: str(command.help) for name, command in ours.items() if not isinstance(command, Refused)}
        others = ", ".join(name for name in apps if name not in ours)
        width = max(map(len, helps))
        lines = [
            _("Usage: %(program)s COMMAND. Add --help to a command to see its options.") % {"program": self.prog_name},
            "",
            _("The console's commands:"),
            *(f"  {name:{width}}  {text}" for name, text in helps.items()),
            "",
            _("Commands of Django and its add-ons:"),
            textwrap.fill(others, 100, initial_indent="  ", subsequent_indent="  "),
        ]
        return "\n".join(lines)


def _exit_in_order_on_signals() -> None:
    """By default these end Python without its exit hooks, one of which stops the embedded database."""
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:  # Under nohup, SIGHUP stays ignored.
            signal.signal(number, lambda received, _frame: sys.exit(128 + received))


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"axis-console {__version__}")
        return
    # Not setdefault: an installed console must not pick up another Django project's settings.
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    _exit_in_order_on_signals()
    try:
        import_module("config.settings")  # Django would put a bad setting off until first use, and show a traceback.
        ConsoleUtility(sys.argv).execute()
    except ImproperlyConfigured as error:
        sys.exit(f"Error: {error}")
