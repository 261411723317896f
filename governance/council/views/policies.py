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
from governance.council.changes.removal import EditRemovalPolicy
from governance.council.changes.risk import AcceptRisk
from governance.council.changes.seat import EndSeat, GiveSeat
from governance.council.forms import PolicyForm, RemovalPolicyForm, SeatForm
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
    context = {"lines": lines, "removal_limit": constitution.removal_limit()}
    return _tab(request, "quorum", context, EditPolicy.kind, EditRemovalPolicy.kind)


def seats_page(request: HttpRequest) -> HttpResponse:
    page = paging.paginate(request, Seat.objects.prefetch_related("user"), ["-active", "-pk"])
    context = {"page": page, "voting_seats": set(voters.voting_seats().values_list("pk", flat=True))}
    return _tab(request, "seats", context, GiveSeat.kind, EndSeat.kind)


def actions_page(request: HttpRequest) -> HttpResponse:
    rows, policies = ActionType.objects.in_bulk(list(actions.ACTIONS)), QuorumPolicy.objects.in_bulk()
    lowered, lines = actions.lowered(), []
    for code, action in sorted(actions.ACTIONS.items()):
        row = rows.get(code)
        policy = policies.get(row.risk_level) if row and row.status == "active" else None
        line: dict[str, Any] = {"action": action}
        if policy and code in lowered:
            line["lowered_to"], policy = policy, actions.policy_for(code)
        if row and row.handler_ref == actions.NO_HANDLER:
            line["unclaimed"] = actions.unclaimed(code)
        lines.append(line | {"policy": policy, "rule": policy and quorum.in_words(policy)})
    return _tab(request, "actions", {"lines": lines}, AcceptRisk.kind)


def accept_risk(request: HttpRequest) -> HttpResponse:
    code, level = request.GET.get("action", ""), request.GET.get("risk", "")
    if code not in actions.ACTIONS or level not in Risk.values:
        messages.error(request, _("Choose an action whose risk level the database has lowered."))
        return redirect("admin:action_risks")
    form = ReasonForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            actor, reason = pages.user_of(request), form.cleaned_data["reason"]
            motion = amendments.accept_risk(actor=actor, action_code=code, risk_level=level, reason=reason)
            return _done(request, motion, "admin:action_risks")
    title = AcceptRisk().title({"action_code": code, "risk_level": level})
    return _form_page(request, form, AcceptRisk.kind, title, "admin:action_risks")


def edit_removal_policy(request: HttpRequest) -> HttpResponse:
    limit = constitution.removal_limit()
    data = request.POST.copy() if request.method == "POST" else None
    form = RemovalPolicyForm(data, initial={"labels_a_day": limit, "seen": limit})
    if data and form.is_valid():
        with pages.refusals_shown(request, form):
            motion = amendments.edit_removal_policy(actor=pages.user_of(request), **form.cleaned_data)
            return _done(request, motion, "admin:policies")
        data["seen"] = str(limit)
    title = _("Labels that a reviewer may remove alone: now %(count)d") % {"count": limit}
    return _form_page(request, form, EditRemovalPolicy.kind, title, "admin:policies")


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
    return _form_page(
        request, form, EditPolicy.kind, title, "admin:policies", policy=policy, rule=quorum.in_words(policy)
    )


def give_seat(request: HttpRequest) -> HttpResponse:
    form = SeatForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            return _done(
                request, amendments.give_seat(actor=pages.user_of(request), **form.cleaned_data), "admin:seats"
            )
    return _form_page(request, form, GiveSeat.kind, _("Give a seat"), "admin:seats")


def end_seat(request: HttpRequest, key: int) -> HttpResponse:
    seat = get_object_or_404(Seat, pk=key)
    form = ReasonForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            motion = amendments.end_seat(actor=pages.user_of(request), name=seat.name, **form.cleaned_data)
            return _done(request, motion, "admin:seats")
    return _form_page(
        request, form, EndSeat.kind, _("End the seat “%(name)s”") % {"name": seat}, "admin:seats", recused=seat.person
    )


def _tab(request: HttpRequest, tab: str, context: dict[str, Any], *kinds: str) -> HttpResponse:
    pending = queue.open_motions().filter(kind__in=kinds).prefetch_related("request").order_by("pk")
    common = {"title": _("Policies"), "tabs": POLICY_TABS, "pending": pending[: paging.PAGE_SIZE]}
    return pages.render(
        request, f"council/policies/{tab}.html", context | common | {"exists": constitution.council_exists()}
    )


def _form_page(
    request: HttpRequest, form: ReasonForm, kind: str, title: str, back: str, recused: str = "", **more: Any
) -> HttpResponse:
    exists = constitution.council_exists()
    context = {"title": title, "form": form, "exists": exists, "submit": _("Ask the council") if exists else _("Save")}
    context |= {"request_kind": kind, "recused": recused}
    links = {"cancel_url": reverse(back), "crumbs": [(_("Policies"), reverse(back))]}
    return pages.render(request, "council/policies/form.html", context | links | more)


def _done(request: HttpRequest, motion: Motion | None, back: str) -> HttpResponse:
    if motion is None:
        messages.success(request, _("Saved."))
        return redirect(back)
    messages.success(request, _("The request is filed. Nothing changes until the council approves it."))
    return redirect("admin:request", motion.request.code)
