from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.host_upgrades import HOST_UPGRADES
from governance.core.commands import ConsoleCommand
from governance.identity.selectors.upgrades import Plan
from governance.identity.services import upgrades


class Command(ConsoleCommand):
    help = gettext_lazy("Makes an optional change to the host. Prints the SQL unless told to act.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=sorted(HOST_UPGRADES), help=_("the upgrade"))
        action = parser.add_mutually_exclusive_group()
        action.add_argument("--apply", action="store_true", help=_("make the change"))
        action.add_argument(
            "--rollback", action="store_true", help=_("undo the console's change, unless that would lose data")
        )

    def handle(self, *args: Any, name: str, apply: bool, rollback: bool, **options: Any) -> None:
        upgrade = HOST_UPGRADES[name]
        if rollback:
            self._report(upgrade.roll_back(actor=self.operator), upgrade.rolled_back)
        elif apply:
            self._report(upgrade.apply(actor=self.operator), upgrade.applied)
        else:
            self._print_script(upgrade.plan())

    def _report(self, done: Plan, change: str) -> None:
        changes = [change % {"name": name} for name in done.changes] or [_("Nothing to do.")]
        self.stdout.write("\n".join([*done.notes, *changes]))

    def _print_script(self, todo: Plan) -> None:
        """The output is valid SQL as a whole."""
        for note in todo.notes:
            self.stdout.write(f"-- {note}")
        if not todo.statements:
            self.stdout.write("-- " + _("Nothing to do."))
            return
        for statement in ("BEGIN", upgrades.SHORT_WAIT, *todo.statements, "COMMIT"):
            self.stdout.write(f"{statement};")
        self.stdout.write("-- " + _("Nothing was changed. Pass --apply to run this."))
