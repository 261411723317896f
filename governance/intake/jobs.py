"""Imports and exports as jobs."""

from decimal import Decimal
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.intake import summaries
from governance.intake.services.candidates import import_candidates
from governance.intake.services.entities import import_entities
from governance.jobs.kinds import Json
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
