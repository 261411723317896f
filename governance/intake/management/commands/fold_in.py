from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.intake.services.fold_in import FoldInResult, fold_in


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Turns old tags, and the rows of a pilot public.axis_assignment, into candidates. Neither table is changed."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--axis", required=True, metavar="CODE")
        parser.add_argument("--prefix", required=True, help=_("what the tags begin with, such as topic:"))
        parser.add_argument(
            "--map", action="append", default=[], metavar="TAG=CODE", help=_("the topic that a tag means")
        )
        parser.add_argument("--dry-run", action="store_true", help=_("count, and change nothing"))
        parser.add_argument("--json", action="store_true", help=_("print the report as JSON"))

    def handle(self, *args: Any, **options: Any) -> None:
        if any("=" not in pair for pair in options["map"]):
            raise Refusal(_("Write --map as TAG=CODE."))
        self.progress(_("Reading the tags…"))
        report = fold_in(
            actor=self.operator,
            axis_code=options["axis"],
            prefix=options["prefix"],
            choices=dict(pair.rsplit("=", 1) for pair in options["map"]),
            dry_run=options["dry_run"],
            progress=lambda done, total: self.progress(f"{done:,} / {total:,}"),
        )
        if options["json"]:
            self.write_json({"axis": options["axis"], "dry_run": options["dry_run"], **asdict(report)})
        else:
            self._summarise(report, options["dry_run"])

    def _summarise(self, report: FoldInResult, dry_run: bool) -> None:
        self.progress("")
        counts = {
            _("Tags read"): report.tags,
            _("Pilot rows read"): report.pilot_rows,
            _("Candidates added"): report.added,
            _("Put in quarantine"): report.quarantined,
            _("Already proposed or decided"): report.unchanged,
            _("Waiting for their topic"): report.waiting,
            _("Left out, because their topic is rejected or deprecated"): report.left_out,
            _("Rows whose key cannot name a topic"): report.unusable,
            _("Topics proposed"): report.topics_proposed,
        }
        for line in (*report.notices, *(f"{label}: {count:,}" for label, count in counts.items())):
            self.stdout.write(line)
        if report.requests:
            self.stdout.write(_("Requests for the council: %(codes)s") % {"codes": ", ".join(report.requests)})
        if dry_run:
            self.stdout.write(_("Dry run: nothing was changed."))
