"""Previews an action on findings, and carries it out. The choice is in the address, so a preview stores nothing."""

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.db.models.functions import Collate
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.assurance.filters import FindingFilter
from governance.assurance.jobs import ResolveFindings
from governance.assurance.models import Finding
from governance.assurance.selectors import plans, removals
from governance.assurance.selectors.findings import describe
from governance.assurance.selectors.plans import Action
from governance.audit.forms import ReasonForm
from governance.core.errors import Refusal
from governance.core.text import as_number
from governance.jobs import services as jobs
from governance.jobs.views import respond
from governance.review.models import Assignment
from governance.review.models.assignment import WAITING
from governance.review.services import LARGEST_BATCH
from governance.ui import links, pages

LISTED = 20


def resolve(request: HttpRequest) -> HttpResponse:
    user = pages.user_of(request)
    filters = FindingFilter(request.GET, Finding.objects.all())
    back = f"{reverse('admin:assurance_finding_changelist')}?{filters.query}"
    try:
        action, ids = _chosen(request, filters)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(back)
    ids, more = ids[:LARGEST_BATCH], len(ids) > LARGEST_BATCH
    if not filters.query and len(ids) == 1:
        back = reverse("admin:assurance_finding_change", args=ids)
    form = ReasonForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            token, reason = request.POST.get("token", ""), form.cleaned_data["reason"]
            args = {"action": action.value, "ids": ids, "token": token, "reason": reason}
            job = jobs.run_or_start(actor=user, kind=ResolveFindings, args=args)
            filed = job.report.get("awaits_council") and links.url_of("request", job.report["request_code"])
            return respond(request, job, filed or back)
    planned = plans.plan(action, ids)
    rows = list(Finding.objects.filter(pk__in=planned.ids[:LISTED]).order_by("pk"))
    describe(rows)
    route = removals.route(user, planned)
    context = {
        "title": action.label,
        "crumbs": [(_("Findings"), back)],
        "form": form,
        "plan": planned,
        "count": len(planned.items),
        "effect": plans.EFFECTS[action],
        "route": route,
        "writers": removals.in_words(route.writers),
        "over_limit": route.kind == removals.HOST_REMOVAL_KIND,
        "limit": LARGEST_BATCH if more else None,
        "rows": rows,
        "back": back,
    }
    return pages.render(request, "assurance/resolve.html", context)


def _chosen(request: HttpRequest, filters: FindingFilter) -> tuple[Action, list[int]]:
    if request.GET.get("action") not in Action.values:
        raise Refusal(_("Choose what to do with the findings."))
    action = Action(request.GET["action"])
    if request.GET.get("rows") == "all":
        ids = _matching(action, filters)
    else:
        ids = [key for key in map(as_number, request.GET.getlist("ids")) if key]
    if not ids:
        raise Refusal(_("No finding was chosen. Tick some, or choose all that match."))
    return action, ids


def _matching(action: Action, filters: FindingFilter) -> list[int]:
    keys = filters.qs.order_by("pk").values_list("pk", flat=True)
    if len(ids := list(keys[: LARGEST_BATCH + 1])) <= LARGEST_BATCH:
        return ids
    # Too many for one go. Each round must pass over what the earlier rounds dealt with.
    states = {Action.ACCEPT: ["open"], Action.REOPEN: ["accepted"]}.get(action, ["open", "accepted"])
    keys = keys.filter(state__in=states)
    if action in plans.REPAIRS:
        keys = keys.filter(detector=plans.REPAIRS[action])
    if action == Action.ADOPT:
        entity, node = (Collate(OuterRef(name), "default") for name in ("entity_code", "node_code"))
        keys = keys.exclude(Exists(Assignment.objects.filter(WAITING, entity_code=entity, node__code=node)))
    return list(keys[: LARGEST_BATCH + 1])
