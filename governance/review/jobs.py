from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.jobs.kinds import Json, Kind
from governance.jobs.work import Work
from governance.review.models import Batch
from governance.review.services import batches
from governance.review.views import decisions
from governance.ui.counts import Count

# About what is decided in the time that a page may take.
MANY_ROWS = 15_000


class CommitBatch(Kind):
    """`args` hold the `batch`, its `count` of rows, the `reason`, and the address to go `back` to."""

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
        else:
            work.report = {"text": decisions.summary(outcome)}

    def summary(self, report: Json) -> str:
        return str(report["text"])

    def is_warning(self, report: Json) -> bool:
        return "new_preview" in report

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        if report and "new_preview" not in report:
            return _("Back to the list"), args["back"]
        return _("See the preview"), reverse("admin:review_batch", args=[report.get("new_preview", args["batch"])])
