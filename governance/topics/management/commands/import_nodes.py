from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.files.report import listed
from governance.topics.services.importing import Imported, import_nodes
from governance.uploads.commands import ImportCommand

LISTED = 20


class Command(ImportCommand):
    help: Any = gettext_lazy("Proposes a vocabulary's topics to the council: SKOS, a table, JSON, or a list of paths.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--axis", required=True, metavar="CODE")
        parser.add_argument("--reason", default="", help=_("why the council should add them"))
        parser.add_argument(
            "--edition",
            action="store_true",
            help=_("the file is the whole vocabulary: also rename and move topics, and retire those that it lacks"),
        )
        parser.add_argument(
            "--deep-as-links",
            action="store_true",
            help=_("lift topics that are too deep for the database, and link them to their real parents"),
        )

    def run_import(self, options: dict[str, Any], **reading: Any) -> Imported:
        self.progress(_("Reading the topics…"))
        self.axis_code, self.dry_run = options["axis"], options["dry_run"]
        own = {name: options[name] for name in ("reason", "edition", "deep_as_links")}
        return import_nodes(axis_code=self.axis_code, **own, **reading)

    def as_json(self, done: Imported) -> dict[str, Any]:
        return {"axis": self.axis_code} | done.as_json()

    def summary(self, done: Imported) -> list[str]:
        result = done.result
        lines = [_("Topics in the file: %(topics)s. Roots: %(roots)s.") % done.as_json()]
        lines += [f"{label}: {count:,}" for label, count in result.labelled_counts]
        if done.differing:
            lines.append(_("Left alone: %(codes)s") % {"codes": listed(done.differing, most=LISTED)})
            lines.append(_("To change official topics to match the file, give --edition."))
        lines += map(str, result.duplicates[:LISTED])
        if more := len(result.duplicates[LISTED:]):
            lines.append(_("Further possible duplicates, which --json lists: %(count)d.") % {"count": more})
        if result.request_code:
            lines.append(_("Filed request %(code)s for the council's vote.") % {"code": result.request_code})
        elif not self.dry_run:
            lines.append(_("Nothing new to file."))
        return lines
