from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.audit.ledger import selectors, services
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal


class Command(ConsoleCommand):
    help = gettext_lazy("Checks the ledger, names the first entry that was tampered with, and prints the chain's head.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--expect-head", metavar="HEAD", help=_("a head kept earlier, which must be in the chain"))
        parser.add_argument(
            "--daily", action="store_true", help=_("check only new entries, and all of them once a week")
        )
        parser.add_argument("--json", action="store_true", help=_("print the result as JSON"))

    def handle(self, *args: Any, **options: Any) -> None:
        expected = options["expect_head"]
        # A script whose saved head went missing must not pass as if it had been checked.
        if expected is not None and not expected.strip():
            raise Refusal(_("--expect-head is empty."))
        check = services.verify(
            actor=self.operator, expect_head=expected or "", daily=options["daily"], progress=self._checked
        )
        problems = selectors.problems_of(check)
        self.progress("")
        if options["json"]:
            listed = [vars(problem) | {"message": str(problem)} for problem in problems]
            result = {"intact": check.intact, "entries": check.entries, "head": check.head, "problems": listed}
            self.write_json(result | ({"skipped": check.skipped} if options["daily"] else {}))
        else:
            for problem in problems:
                self.stdout.write(str(problem))
            if check.intact:
                self.stdout.write(_("The new entries are intact.") if check.skipped else _("The ledger is intact."))
            self.stdout.write(_("Entries: %(count)d") % {"count": check.entries})
            self.stdout.write(_("Head: %(head)s") % {"head": check.head})
        if problems:
            raise Refusal(_("The ledger is not intact. %(problem)s") % {"problem": problems[0]})

    def _checked(self, count: int) -> None:
        self.progress(_("Checked %(count)d entries") % {"count": count})
