from decimal import Decimal
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.files.numerals import readings
from governance.intake import summaries
from governance.intake.services.candidates import Imported, import_candidates
from governance.uploads.commands import ImportCommand


class Command(ImportCommand):
    help = gettext_lazy("Proposes the rows of a file as candidates on one axis. With any bad row, nothing is written.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--axis", required=True, metavar="CODE", help=_("the code of an uncertain axis"))
        parser.add_argument("--source", default="", metavar="NAME", help=_("the model or tool behind every row"))
        parser.add_argument(
            "--min-confidence", metavar="N", help=_("leave out labels with a lower confidence, or none")
        )
        parser.add_argument(
            "--propose-unknown", action="store_true", help=_("propose the unknown labels to the council as topics")
        )
        parser.add_argument(
            "--make-ids", action="store_true", help=_("find each entity by its text, as import_entities --make-ids")
        )

    def run_import(self, options: dict[str, Any], **reading: Any) -> Imported:
        return import_candidates(
            axis_code=options["axis"],
            source=options["source"],
            min_confidence=_number(options["min_confidence"]),
            propose_unknown=options["propose_unknown"],
            make_ids=options["make_ids"],
            progress=self.show_rows_read,
            **reading,
        )

    def summary(self, done: Imported) -> list[str]:
        return summaries.of_candidates(vars(done))


def _number(given: object) -> Decimal | None:
    if given is None:
        return None
    if found := readings(str(given).strip(), decimal_comma=True):
        return found[0]
    raise Refusal(_("The least confidence must be from 0 to 1."))
