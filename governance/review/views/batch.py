"""Previews a batch chosen in a list, and commits it."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.host.models import Node
from governance.jobs import services as jobs
from governance.jobs.views import respond
from governance.review import limits, services
from governance.review.filters import AssignmentFilter, QuarantineFilter, QueueFilter
from governance.review.jobs import CommitBatch, PreviewBatch
from governance.review.models import Assignment, Batch
from governance.review.models.assignment import Status, Zone
from governance.review.selectors.approval_rates import Rate
from governance.review.selectors.assessment import Blocker, Decision
from governance.review.selectors.batch_outlook import Doubt
from governance.review.services import batches
from governance.review.views.lists import describe_entities
from governance.ui import links, pages

LISTED = 20


def open_preview(request: HttpRequest, decision: str, ids: list[UUID]) -> HttpResponse:
    """The preview's address keeps the list and its filters, to lead back to them."""
    user, query = pages.user_of(request), request.GET.copy()
    if request.path == reverse("admin:quarantine"):
        query["list"] = "quarantine"
    if len(ids) > limits.MOST_PREVIEWED_AT_ONCE:
        limits.check_batch_size(len(ids))
        args = {"decision": decision, "ids": [str(key) for key in ids], "query": query.urlencode()}
        return respond(request, jobs.start(actor=user, kind=PreviewBatch, args=args), _list_address(request))
    batch = batches.preview(actor=user, decision=decision, ids=ids)
    return redirect(reverse("admin:review_batch", args=[batch.pk], query=query))


def new_batch(request: HttpRequest) -> HttpResponse:
    """For scripts: the list's filters come in the query string, and the decision and the rows in the form."""
    with pages.refusals_shown(request):
        if (decision := request.POST.get("decision")) not in Decision.values or decision == Decision.CONFIRM:
            raise Refusal(_("Choose approve, reject or retract."))
        return open_preview(request, decision, _chosen(request))
    return redirect(_list_address(request))


def batch_page(request: HttpRequest, id: UUID) -> HttpResponse:
    user = pages.user_of(request)
    batch = get_object_or_404(Batch.objects.defer("selected", "revisions"), pk=id, reviewer_id=user.pk)
    reason, error = request.POST.get("reason", ""), ""
    if request.method != "POST":
        reason = CommitBatch.reason_typed(batch)
    else:
        args = {"batch": str(id), "count": len(batch.ids), "reason": reason}
        args |= {"query": request.GET.urlencode(), "back": _list_address(request)}
        try:
            job = jobs.run_or_start(actor=user, kind=CommitBatch, args=args)
        except Refusal as refusal:
            error = str(refusal)
        else:
            if "new_preview" not in job.report:
                return respond(request, job, _list_address(request))
            batch, error = Batch.objects.get(pk=job.report["new_preview"]), job.report["text"]
    return pages.render(request, "review/batch.html", _context(request, batch) | {"reason": reason, "error": error})


def _chosen(request: HttpRequest) -> list[UUID]:
    if request.POST.get("rows") != "all":
        return services.as_keys(request.POST.getlist("ids"))
    if request.GET.get("list") == "quarantine":
        filters = QuarantineFilter(request.GET, Assignment.objects.filter(zone=Zone.QUARANTINE, status=Status.ACTIVE))
        return batches.selection(filters.qs)
    return batches.selection(AssignmentFilter(request.GET, Assignment.objects.all()).qs)


def _context(request: HttpRequest, batch: Batch) -> dict[str, Any]:
    summary = batch.summary
    outlook = summary.get("outlook")
    shown = [*batch.ids[:LISTED], *(UUID(key) for group in summary["left_out"] for key in group["examples"])]
    rows = Assignment.objects.select_related("node").in_bulk(shown)
    describe_entities(list(rows.values()))
    topics = Node.objects.in_bulk([topic["code"] for topic in summary["topics"]], field_name="code")
    titles = {
        "approve": _("Approve a batch"),
        "reject": _("Reject a batch"),
        "retract": _("Retract a batch"),
        "reopen": _("Reopen a batch"),
    }
    return {
        "title": titles[batch.decision],
        "crumbs": [(_("Candidates and labels"), _list_address(request))],
        "batch": batch,
        "address": _with_query(reverse("admin:review_batch", args=[batch.pk]), request),
        "back": _list_address(request),
        "count": len(batch.ids),
        "effects": summary["effects"],
        "basis": summary["basis"],
        "outlook": outlook,
        "groups": [Rate(**group) for group in outlook["groups"]] if outlook else [],
        "doubts": [Doubt(doubt).label for doubt in outlook["doubts"]] if outlook else [],
        "filter_query": QueueFilter(request.GET, Assignment.objects.none()).query,
        "rows": [rows[key] for key in batch.ids[:LISTED]],
        "topics": [topic | {"node": topics.get(topic["code"])} for topic in summary["topics"]],
        "left_out": [
            group
            | {"why": Blocker(group["why"]).label, "rows": filter(None, (rows.get(UUID(k)) for k in group["examples"]))}
            for group in summary["left_out"]
        ],
    }


def _list_address(request: HttpRequest) -> str:
    name = "admin:quarantine" if request.GET.get("list") == "quarantine" else "admin:review_assignment_changelist"
    return _with_query(reverse(name), request)


def _with_query(path: str, request: HttpRequest) -> str:
    return links.with_query(path, request.GET.urlencode())
