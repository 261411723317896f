"""What an axis still waits for, from its draft to its first label."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.council.kinds import KINDS
from governance.council.models import Motion
from governance.council.selectors import queue
from governance.council.selectors.status import blocker, vote_status
from governance.host.models import Node
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis
from governance.registry.selectors import owners, validation
from governance.ui.links import url_of

# Both the action, and the kind of request that asks for nothing else.
ACTIVATION = "register_axis"
MOST_NAMED = 8


@dataclass(frozen=True)
class Step:
    """`action` labels the link to `url`. `for_admins` says that only an admin can follow it."""

    done: bool
    text: str
    action: str = ""
    url: str = ""
    for_admins: bool = False


def activation_request(axis: Axis) -> Motion | None:
    return queue.open_motions().filter(kind__in=_activating_kinds(), target=axis.pk).order_by("pk").first()


def check_not_starting(axis: Axis) -> None:
    """Activating the axis alone would leave the topics of a request for both with no way to pass."""
    if (motion := activation_request(axis)) and motion.kind != ACTIVATION:
        text = _("Request %(request)s already asks to activate %(axis)s. Withdraw it first.")
        raise Refusal(text % {"request": motion.request.code, "axis": axis})


def _activating_kinds() -> list[str]:
    return [kind for kind, change in KINDS.items() if change.action.code == ACTIVATION]


def steps(axis: Axis, zones: Counter[Any]) -> list[Step]:
    """Empty once the axis is at work, or will not be."""
    is_new = axis.lifecycle_status == Lifecycle.ACTIVE and axis.is_reviewed and not zones["approved"]
    if not (axis.is_draft or is_new):
        return []
    motion = activation_request(axis) if axis.is_draft else None
    found = [_owner(axis)]
    if axis.is_reviewed:
        found.append(_topics(axis, motion))
    found.append(_council(axis, motion, ready=all(step.done for step in found)))
    if axis.is_reviewed:
        found += _first_label(axis, zones["candidate"])
    return found


def _owner(axis: Axis) -> Step:
    if owner := owners.accountable(axis):
        return Step(True, _("Its owner is %(owner)s.") % {"owner": owners.name_of(owner.owner)})
    edit = reverse("admin:registry_axis_edit", args=[axis.pk])
    return Step(False, _("It needs an owner."), _("Choose one"), edit, for_admins=True)


def _topics(axis: Axis, motion: Motion | None) -> Step:
    if axis.facet_code and Node.objects.filter(facet__code=axis.facet_code, status="active").exists():
        return Step(True, _("It has official topics."))
    if motion and "nodes" in (motion.request.proposed_action or {}):
        return Step(True, _("Its topics are in the request to the council."))
    others = queue.open_motions().filter(axis_code=axis.pk, request__target_collection="taxonomy")
    if waiting := others.order_by("pk").first():
        return _waiting(waiting, _("Its topics wait for the council."))
    if axis.is_draft and not motion:
        start = reverse("admin:axis_start", query={"draft": axis.pk})
        return Step(False, _("It needs topics."), _("Add topics and ask the council"), start, for_admins=True)
    return Step(
        False, _("It needs topics."), _("Import topics"), reverse("admin:topic_import", query={"axis": axis.pk})
    )


def _council(axis: Axis, motion: Motion | None, *, ready: bool) -> Step:
    if not axis.is_draft:
        return Step(True, _("It is active."))
    if motion:
        return _waiting(motion, _("It waits for the council."))
    text = _("The council must activate it.")
    if last := Motion.objects.filter(kind__in=_activating_kinds(), target=axis.pk).order_by("pk").last():
        text += " " + _("The last request, %(request)s, did not pass.") % {"request": last.request.code}
    if not ready:
        return Step(False, text)
    try:
        validation.check_activation(axis)
    except Refusal as refusal:
        return Step(False, f"{text} {refusal}", _("Edit"), reverse("admin:registry_axis_edit", args=[axis.pk]), True)
    return Step(
        False, text, _("Ask the council"), reverse("admin:registry_axis_step", args=["activate", axis.pk]), True
    )


def _waiting(motion: Motion, text: str) -> Step:
    sentences = [text]
    try:
        status = vote_status(motion)
    except Refusal as refusal:
        sentences.append(str(refusal))
    else:
        if status.needed:
            sentences.append(_("Still needed: %(who)s.") % {"who": status.needed})
        elif not status.host_quorum_met:
            sentences.append(_("The database's own quorum rule is not met yet."))
        if names := [user.get_username() for user in queue.awaited(motion)[:MOST_NAMED]]:
            sentences.append(_("Yet to vote: %(names)s.") % {"names": ", ".join(names)})
        sentences += filter(None, [status.unclaimed, blocker(motion)])
    return Step(False, " ".join(sentences), _("Open the request"), url_of("request", motion.request.code))


def _first_label(axis: Axis, waiting: int) -> list[Step]:
    query, is_active = {"axis": axis.pk}, not axis.is_draft
    proposing = _("It needs candidates: from an agent, a file, or an entity's page.")
    importing = (_("Import candidates"), reverse("admin:import", query=query)) if is_active else ("", "")
    reviewing = (_("Review"), reverse("admin:review", query=query)) if is_active and waiting else ("", "")
    return [
        Step(True, _("It has candidates.")) if waiting else Step(False, proposing, *importing),
        Step(False, _("A reviewer approves its first label."), *reviewing),
    ]
