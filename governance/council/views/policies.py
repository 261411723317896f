"""The pages under Policies: quorum policies, seats, and the risk level of each action."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.audit.forms import ReasonForm
from governance.core.errors import Stale
from governance.council import actions, quorum
from governance.council.changes.policy import POLICY_FIELDS, EditPolicy
from governance.council.changes.seat import EndSeat, GiveSeat
from governance.council.forms import PolicyForm, SeatForm
from governance.council.models import Motion, QuorumPolicy, Seat
from governance.council.selectors import constitution, queue, voters
from governance.council.services import amendments
from governance.council.tabs import POLICY_TABS
from governance.host.models import ActionType
from governance.host.models.requests import Risk
from governance.ui import pages, paging


def policies_page(request: HttpRequest) -> HttpResponse:
    stored = QuorumPolicy.objects.in_bulk()
    lines = [
        {"policy": policy, "rule": quorum.in_words(policy), "missing": constitution.missing_voters(policy)}
        for risk in Risk.values
        if (policy := stored.get(risk))
    ]
    return _tab(request, "quorum", {"lines": lines}, EditPolicy.kind)


def seats_page(request: HttpRequest) -> HttpResponse:
    page = paging.paginate(request, Seat.objects.prefetch_related("user"), ["-active", "-pk"])
    context = {"page": page, "voting_seats": set(voters.voting_seats().values_list("pk", flat=True))}
    return _tab(request, "seats", context, GiveSeat.kind, EndSeat.kind)


def actions_page(request: HttpRequest) -> HttpResponse:
    rows, policies = ActionType.objects.in_bulk(list(actions.ACTIONS)), QuorumPolicy.objects.in_bulk()
    lines = []
    for code, action in sorted(actions.ACTIONS.items()):
        row = rows.get(code)
        policy = policies.get(row.risk_level) if row and row.status == "active" else None
        lines.append({"action": action, "policy": policy, "rule": policy and quorum.in_words(policy)})
        if row and row.handler_ref == actions.NO_HANDLER:
            lines[-1]["unclaimed"] = actions.unclaimed(code)
    return _tab(request, "actions", {"lines": lines})


def edit_policy(request: HttpRequest, risk_level: str) -> HttpResponse:
    policy = get_object_or_404(QuorumPolicy, pk=risk_level)
    initial = {name: getattr(policy, name) for name in POLICY_FIELDS} | {"version": amendments.version_of(policy)}
    data = request.POST.copy() if request.method == "POST" else None
    form = PolicyForm(data, initial=initial)
    if data and form.is_valid():
        given = form.cleaned_data
        with pages.refusals_shown(request, form):
            try:
                motion = amendments.edit_policy(
                    actor=pages.user_of(request),
                    risk_level=risk_level,
                    values=given,
                    version=given["version"],
                    reason=given["reason"],
                )
            except Stale:
                # The page shows the policy as it is now, so the next attempt is an informed one.
                data["version"] = initial["version"]
                raise
            return _done(request, motion, "admin:policies")
    title = _("Quorum policy: %(risk)s") % {"risk": policy}
    return _form_page(request, form, title, "admin:policies", policy=policy, rule=quorum.in_words(policy))


def give_seat(request: HttpRequest) -> HttpResponse:
    form = SeatForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            return _done(
                request, amendments.give_seat(actor=pages.user_of(request), **form.cleaned_data), "admin:seats"
            )
    return _form_page(request, form, _("Give a seat"), "admin:seats")


def end_seat(request: HttpRequest, key: int) -> HttpResponse:
    seat = get_object_or_404(Seat, pk=key)
    form = ReasonForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            motion = amendments.end_seat(actor=pages.user_of(request), name=seat.name, **form.cleaned_data)
            return _done(request, motion, "admin:seats")
    return _form_page(request, form, _("End the seat “%(name)s”") % {"name": seat}, "admin:seats")


def _tab(request: HttpRequest, tab: str, context: dict[str, Any], *kinds: str) -> HttpResponse:
    pending = queue.open_motions().filter(kind__in=kinds).prefetch_related("request").order_by("pk")
    common = {"title": _("Policies"), "tabs": POLICY_TABS, "pending": pending[: paging.PAGE_SIZE]}
    return pages.render(
        request, f"council/policies/{tab}.html", context | common | {"exists": constitution.council_exists()}
    )


def _form_page(request: HttpRequest, form: ReasonForm, title: str, back: str, **more: Any) -> HttpResponse:
    exists = constitution.council_exists()
    context = {"title": title, "form": form, "exists": exists, "submit": _("Ask the council") if exists else _("Save")}
    links = {"cancel_url": reverse(back), "crumbs": [(_("Policies"), reverse(back))]}
    return pages.render(request, "council/policies/form.html", context | links | more)


def _done(request: HttpRequest, motion: Motion | None, back: str) -> HttpResponse:
    if motion is None:
        messages.success(request, _("Saved."))
        return redirect(back)
    messages.success(request, _("The request is filed. Nothing changes until the council approves it."))
    return redirect("admin:request", motion.request.code)
