"""Imports an uploaded vocabulary, into an axis or as a new one."""

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.council.jobs import ActOnRequest
from governance.council.models import Motion
from governance.jobs.kinds import Json
from governance.jobs.work import Work
from governance.registry.models import Axis
from governance.topics import services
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


class ApproveTopic(ActOnRequest):
    """A topic that becomes official may have very many old tags waiting for it. `args` are those of `approve`."""

    name = "approve_topic"

    def title(self, args: Json) -> str:
        return _("Approve topic %(code)s") % {"code": args["code"]}

    def act(self, work: Work) -> Motion:
        return services.approve(actor=work.actor, **work.args)

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("Topic queue"), reverse("admin:topic_queue")
