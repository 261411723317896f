"""Imports an uploaded vocabulary, into an axis or as a new one."""

from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.jobs.kinds import Json
from governance.registry.models import Axis
from governance.topics.selectors.new_axis import Answers
from governance.topics.services.importing import Imported, import_nodes
from governance.topics.services.starting import start_axis
from governance.ui.links import url_of
from governance.uploads.jobs import ImportJob
from governance.uploads.upload import Upload


def import_upload(upload: Upload, *, dry_run: bool) -> Imported:
    fields = upload.fields
    return import_nodes(
        **upload.reading,
        axis_code=fields["axis"],
        reason=fields["reason"],
        edition=fields["mode"] == "edition",
        deep_as_links=fields["deep_as_links"],
        dry_run=dry_run,
    )


class ImportTopics(ImportJob):
    name = "import_topics"
    needs = Capability.PROPOSE

    def load(self, upload: Upload) -> Json:
        done = import_upload(upload, dry_run=False)
        return {"request": done.result.request_code, "differing": len(done.differing)}

    def summary(self, report: Json) -> str:
        done = report["done"]
        text = _("Request %(request)s waits for the council's vote.") if done["request"] else _("Nothing new to file.")
        left = _("Topics that exist with other names or another parent were left alone: %(differing)d.")
        return f"{text % done} {left % done}" if done["differing"] else text % done

    def next_step(self, args: Json, report: Json) -> tuple[str, str] | None:
        code = report.get("done", {}).get("request")
        return (_("Open the request"), url_of("request", code)) if code else None


def start_from_upload(upload: Upload, *, dry_run: bool) -> tuple[Axis, Imported]:
    fields = upload.fields
    return start_axis(
        **upload.reading,
        answers=Answers(fields["name"], fields["cardinality"], fields["owner"], fields["draft"]),
        reason=fields["reason"],
        deep_as_links=fields["deep_as_links"],
        dry_run=dry_run,
    )


class StartAxis(ImportJob):
    name = "start_axis"
    needs = Capability.ADMINISTER

    def title(self, args: Json) -> str:
        return _("Start the axis %(name)s") % args["fields"]

    def load(self, upload: Upload) -> Json:
        axis, done = start_from_upload(upload, dry_run=False)
        return {"axis": axis.pk, "request": done.result.request_code}

    def summary(self, report: Json) -> str:
        return _("Request %(request)s waits for the council's vote.") % report["done"]

    def next_step(self, args: Json, report: Json) -> tuple[str, str] | None:
        code = report.get("done", {}).get("axis")
        return (_("Open the axis"), url_of("axis", code)) if code else None
