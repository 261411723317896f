"""The pages that import a file of candidates or of entities."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.files import BadFile, Layout
from governance.host.models import Birth, Node
from governance.host.selectors import entities
from governance.intake import forms, jobs, layouts, summaries
from governance.intake.reading import Preview
from governance.intake.services.candidates import import_candidates
from governance.intake.services.entities import host_blocker, import_entities
from governance.intake.tabs import TABS
from governance.review.filters import reviewed_axes
from governance.review.services.gate import Proposal
from governance.uploads.problems import EnoughProblems
from governance.uploads.upload import Upload
from governance.uploads.views import Context, UploadPage

# A preview checks so many rows. The import itself checks them all before it writes.
CHECKED_ROWS = 2000


class CandidatesPage(UploadPage):
    kind = "candidates"
    layout = layouts.CANDIDATES
    job = jobs.ImportCandidates
    form_class = forms.CandidatesForm
    template = "intake/candidates.html"
    preview_template = "intake/candidate_rows.html"

    def context(self) -> Context:
        return {"title": _("Import"), "tabs": TABS}

    def blocker(self) -> str:
        no_axis = _("No axis takes candidates yet. An admin can start one under Axes.")
        return super().blocker() or ("" if reviewed_axes() else no_axis)

    def layout_for(self, fields: dict[str, Any]) -> Layout:
        return layouts.CANDIDATES_WITHOUT_IDS if fields["make_ids"] else self.layout

    def preview(self, upload: Upload) -> Context:
        shown = _checked(import_candidates, jobs.candidate_arguments(upload))
        if done := shown.get("done"):
            done["left_out"] = summaries.left_out(done)
        return shown | {"rows": _described(shown["rows"])}


class EntitiesPage(UploadPage):
    kind = "entities"
    layout = layouts.ENTITIES
    job = jobs.ImportEntities
    needs = Capability.ADMINISTER
    form_class = forms.EntitiesForm
    template = "intake/entities.html"
    preview_template = "intake/entity_rows.html"

    def context(self) -> Context:
        return {"title": _("Import"), "tabs": TABS}

    def blocker(self) -> str:
        return host_blocker() or super().blocker()

    def layout_for(self, fields: dict[str, Any]) -> Layout:
        return layouts.ENTITIES_WITHOUT_IDS if fields["make_ids"] else self.layout

    def preview(self, upload: Upload) -> Context:
        return _checked(import_entities, upload.reading | upload.fields)


def _checked(importer: Callable[..., Any], arguments: dict[str, Any]) -> Context:
    preview = Preview(CHECKED_ROWS)
    try:
        shown: Context = {"done": dict(vars(importer(**arguments, preview=preview)))}
    except BadFile as error:
        shown = {"error": error}
    except EnoughProblems as stop:
        arguments["report"].note(_("The preview stopped here. The rest of the file may have more problems."))
        shown = {"error": stop.error}
    return shown | {"rows": preview.rows, "checked": preview}


def _described(proposals: list[Proposal]) -> list[dict[str, Any]]:
    births = Birth.objects.filter(entity_code__in=[proposal.entity_code for proposal in proposals])
    found = entities.describe(births.values_list("collection_name", "entity_code"))
    by_code = {entity.code: entity for entity in found.values()}
    nodes = {node.code: node for node in Node.objects.filter(code__in=[proposal.node_ref for proposal in proposals])}
    return [
        {
            "proposal": proposal,
            "confidence": None if proposal.confidence is None else round(proposal.confidence, 4),
            "entity": by_code.get(proposal.entity_code),
            "topic": nodes.get(proposal.node_ref),
        }
        for proposal in proposals
    ]
