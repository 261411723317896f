"""Imports and exports as jobs."""

from decimal import Decimal
from typing import Any

from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.files import FORMATS, copying
from governance.intake import summaries
from governance.intake.selectors import exports
from governance.intake.services.candidates import import_candidates
from governance.intake.services.entities import import_entities
from governance.jobs.kinds import Json, Kind
from governance.jobs.work import Work
from governance.ui.counts import Count
from governance.uploads.jobs import ImportJob
from governance.uploads.upload import Upload


def candidate_arguments(upload: Upload) -> dict[str, Any]:
    fields = dict(upload.fields)
    axis_code, least = fields.pop("axis"), fields.pop("min_confidence")
    least = None if least is None else Decimal(str(least))
    return upload.reading | fields | {"axis_code": axis_code, "min_confidence": least}


class ImportCandidates(ImportJob):
    name = "import_candidates"
    needs = Capability.PROPOSE
    done_template = "intake/candidate_counts.html"

    def load(self, upload: Upload) -> Json:
        done = vars(import_candidates(**candidate_arguments(upload), progress=upload.progress))
        return done | {"left_out": summaries.left_out(done)}

    def summary(self, report: Json) -> str:
        return summaries.of_candidates(report["done"])[0]

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("Import another file"), reverse("admin:import")


class ImportEntities(ImportJob):
    name = "import_entities"
    needs = Capability.ADMINISTER
    done_template = "intake/entity_counts.html"

    def load(self, upload: Upload) -> Json:
        return vars(import_entities(**upload.reading, **upload.fields, progress=upload.progress))

    def summary(self, report: Json) -> str:
        return summaries.of_entities(report["done"])[0]

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("Import candidates"), reverse("admin:import")


class MakeExport(Kind):
    """`args` hold the `export`'s name, its `format`, its filters as a `query` string, and the reader's time `zone`."""

    name = "export"
    atomic = False

    def title(self, args: Json) -> str:
        titles = {
            "assignments": _("Export candidates and labels"),
            "labels": _("Export labels"),
            "training": _("Export examples"),
        }
        return titles[args["export"]]

    def run(self, work: Work) -> None:
        def progress(rows: int) -> None:
            work.progress(rows, None, _("Rows written: %(count)s") % {"count": Count(rows)})

        name, format = work.args["export"], work.args["format"]
        with timezone.override(work.args["zone"]):
            written = copying.write(exports.EXPORTS[name](QueryDict(work.args["query"])), format, progress)
            work.attach(f"{name}-{timezone.localdate()}.{format}", FORMATS[format], written.chunks)
        work.report = {"rows": written.rows}

    def summary(self, report: Json) -> str:
        return _("Rows exported: %(count)s.") % {"count": Count(report["rows"])}
