from uuid import UUID

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.jobs.kinds import Json, Kind
from governance.jobs.models import Job
from governance.jobs.work import Work
from governance.review import services
from governance.review.models import Batch
from governance.review.services import batches
from governance.review.views import decisions, undo_wording
from governance.ui import links
from governance.ui.counts import Count

# About what is decided in the time that a page may take.
MANY_ROWS = 15_000


class PreviewBatch(Kind):
    """`args` hold the `decision`, the `ids`, and the `query` of the list that they were chosen in."""

    name = "preview_batch"
    needs = Capability.DECIDE

    def title(self, args: Json) -> str:
        return _("Preview a batch of %(count)s") % {"count": Count(len(args["ids"]))}

    def run(self, work: Work) -> None:
        batch = batches.preview(actor=work.user, decision=work.args["decision"], ids=services.as_keys(work.args["ids"]))
        work.report = {"batch": str(batch.pk)}

    def summary(self, report: Json) -> str:
        return _("The preview is ready. Nothing is decided yet.")

    def next_step(self, args: Json, report: Json) -> tuple[str, str] | None:
        return (_("See the preview"), _preview_address(report["batch"], args)) if report else None


class CommitBatch(Kind):
    """`args` hold the `batch`, its `count` of rows, the `reason`, the preview's `query`, and the way `back`."""

    name = "commit_batch"
    needs = Capability.DECIDE

    def title(self, args: Json) -> str:
        return _("Decide a batch of %(count)s") % {"count": Count(args["count"])}

    def is_large(self, args: Json) -> bool:
        return bool(args["count"] > MANY_ROWS)

    def run(self, work: Work) -> None:
        reviewer, key = work.user, UUID(work.args["batch"])
        try:
            outcome = batches.commit(actor=reviewer, batch_id=key, reason=work.args["reason"])
        except batches.Outdated as refusal:
            fresh = batches.refresh(actor=reviewer, batch=Batch.objects.get(pk=key))
            work.report = {"text": str(refusal), "new_preview": str(fresh.pk)}
            work.failure = _("Something changed since the preview, so nothing was decided. A new preview is ready.")
        else:
            work.report = {"text": decisions.summary(outcome)}

    def summary(self, report: Json) -> str:
        return str(report["text"])

    def is_warning(self, report: Json) -> bool:
        return "new_preview" in report

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        if report and "new_preview" not in report:
            return _("Back to the list"), args["back"]
        if report:
            return _("See the new preview"), _preview_address(report["new_preview"], args)
        return _("See the preview"), _preview_address(args["batch"], args)

    @classmethod
    def reason_typed(cls, batch: Batch) -> str:
        """The reason given for this preview, or for the one that it replaces, if a job did not carry that out."""
        about = Q(args__batch=str(batch.pk)) | Q(report__new_preview=str(batch.pk))
        job = Job.objects.filter(about, kind=cls.name, actor_id=batch.reviewer_id).order_by("pk").last()
        return job.args["reason"] if job else ""


class Undo(Kind):
    """`args` hold the `count` of rows, and either the `act`, or the request's `code` and the `reason`."""

    name = "undo"
    needs = Capability.DECIDE

    def title(self, args: Json) -> str:
        return _("Undo a batch of %(count)s") % {"count": Count(args["count"])}

    def run(self, work: Work) -> None:
        if "act" in work.args:
            undone = services.undo(actor=work.user, act_id=work.args["act"])
        else:
            undone = services.undo_request(actor=work.user, code=work.args["code"], reason=work.args["reason"])
        work.report = {"text": undo_wording.summary(undone)}

    def summary(self, report: Json) -> str:
        return str(report["text"])

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        if "code" in args:
            return _("Open the request"), links.url_of("request", args["code"])
        return _("Review candidates"), reverse("admin:review")


def _preview_address(batch_id: str, args: Json) -> str:
    return links.with_query(reverse("admin:review_batch", args=[batch_id]), args.get("query", ""))
