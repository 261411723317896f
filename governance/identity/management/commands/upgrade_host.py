from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.identity.additions import UPGRADES
from governance.identity.selectors.upgrades import Plan, plan
from governance.identity.services import upgrades


class Command(ConsoleCommand):
    help = gettext_lazy("Adds optional columns and tables to the host. Prints the SQL unless told to act.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=sorted(UPGRADES), help=_("the upgrade"))
        action = parser.add_mutually_exclusive_group()
        action.add_argument("--apply", action="store_true", help=_("add what is missing"))
        action.add_argument(
            "--rollback", action="store_true", help=_("remove what the console added, unless that would lose data")
        )

    def handle(self, *args: Any, name: str, apply: bool, rollback: bool, **options: Any) -> None:
        if rollback:
            self._report(upgrades.roll_back(actor=self.operator, name=name), _("Removed %(name)s."))
        elif apply:
            self._report(upgrades.apply(actor=self.operator, name=name), _("Added %(name)s."))
        else:
            self._print_script(plan(name))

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
