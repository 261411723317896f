from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.files import BadFile, open_file
from governance.topics.services.importing import import_nodes
from governance.topics.services.proposals import Outcome, ProposalResult

LISTED_CODES = 20


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Proposes the topics in a file to the council. Columns: code, name, name_en, parent_code, description."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--axis", required=True, metavar="CODE")
        parser.add_argument("--reason", default="", help=_("why the council should add them"))
        parser.add_argument("--encoding", help=_("the file's character set, if it cannot be recognised"))
        parser.add_argument("--dry-run", action="store_true", help=_("check the file and change nothing"))
        parser.add_argument("--json", action="store_true", help=_("print the report as JSON"))

    def handle(self, *args: Any, **options: Any) -> None:
        self.progress(_("Reading the topics…"))
        try:
            with open_file(options["file"]) as stream:
                result = import_nodes(
                    actor=self.operator,
                    axis_code=options["axis"],
                    stream=stream,
                    name=options["file"],
                    encoding=options["encoding"],
                    reason=options["reason"],
                    dry_run=options["dry_run"],
                )
        except BadFile as error:
            if options["json"]:
                listed = [{"line": p.line, "column": p.column, "cause": str(p.cause)} for p in error.problems]
                self.write_json({"problems": listed, "total_problems": error.total})
            raise
        differing = [code for code, outcome in result.outcomes.items() if outcome == Outcome.DIFFERS]
        if options["json"]:
            about = {"axis": options["axis"], "dry_run": options["dry_run"], "request": result.request_code}
            self.write_json(about | result.counts | {"differing": differing})
        else:
            self._summarise(result, differing, options["dry_run"])

    def _summarise(self, result: ProposalResult, differing: list[str], dry_run: bool) -> None:
        self.progress("")
        for outcome, count in result.counts.items():
            if count:
                self.stdout.write(f"{Outcome(outcome).label}: {count:,}")
        if differing:
            self.stdout.write(_("Left alone: %(codes)s") % {"codes": ", ".join(differing[:LISTED_CODES])})
        if result.request_code:
            self.stdout.write(_("Filed request %(code)s for the council's vote.") % {"code": result.request_code})
        else:
            self.stdout.write(_("Dry run: nothing was changed.") if dry_run else _("Nothing new to file."))
