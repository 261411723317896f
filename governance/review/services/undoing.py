"""Takes back an act. The undo is itself recorded, under a request of its own: nothing is erased."""

from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.audit.models import Event
from governance.audit.recording import clean_reason, current, recording
from governance.core import locks, sql
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council import actions
from governance.council.actions import Action
from governance.council.quorum import Voter, shortfall
from governance.council.selectors import voters
from governance.council.services import filing
from governance.host.models import Request
from governance.review import changes
from governance.review.models import Act, Assignment
from governance.review.selectors import acts, daily_progress
from governance.review.selectors.assessment import Blocker
from governance.review.selectors.labels import count_present
from governance.review.services import labels
from governance.review.services.promotion import LISTED_ROWS, REOPENER

# The host keeps it, so it is not translated.
OWN_REASON = "Undone by the reviewer who did it."


@dataclass
class Undone:
    """`waiting` are the rows that are candidates again. `act` is None if a request was undone on its own."""

    rows: int
    waiting: list[UUID]
    act: Act | None = None
    labels_added: int = 0
    labels_removed: int = 0
    labels_kept: int = 0
    request_codes: list[str] = field(default_factory=list)


@service
def undo(*, actor: User, act_id: int | None = None) -> Undone:
    """Takes back this person's last act of their present sign-in. Each call goes one further back.

    `act_id` is the act that the receipt named, so that a repeated post takes back nothing more.
    """
    require(actor, Capability.DECIDE)
    act = acts.undoable(actor).select_for_update().first()
    if act is None:
        raise Refusal(_("Nothing is left to undo since you signed in."))
    if act_id not in (None, act.pk):
        raise Stale(_("That is no longer your last act, so nothing was undone."))
    return _undo_act(actor, act, OWN_REASON)


@service
def undo_request(*, actor: User, code: str, reason: str) -> Undone:
    """Takes back the approvals or rejections of one request, whoever made them and whenever.

    Taking back an approval this way removes labels, so it needs what a retraction needs.
    """
    require(actor, Capability.DECIDE)
    reason = clean_reason(reason, required=True)
    event = acts.decision_under(code)
    if event is None:
        raise Refusal(_("Request %(code)s did not decide candidates or labels.") % {"code": code})
    act = acts.undoable(actor).select_for_update().filter(event_ids__contains=[event.pk]).first()
    if act and act.request_codes == [code] and act.kind != Act.Kind.SHEET:
        return _undo_act(actor, act, reason)
    if event.action not in acts.UNDONE_BY_ANYONE:
        raise NotAllowed(_("Only the reviewer who did this can undo it, and only until they sign in again."))
    voter = voters.as_reviewer(actor)
    _lock([event.pk])
    if event.action == "assignment.approve":
        _require_quorum(changes.RETRACT, voter)
        if sql.value(sql.load("review/undo/own"), {"user": actor.pk, "names": voters.names_of(actor, voter)}):
            raise NotAllowed(_("You proposed one of these, or a value that it replaced. Another reviewer can undo it."))
    undone = _take_back(actor, [event.pk], reason, own=event.actor_id == actor.pk)
    _forget(event, code)
    return undone


def _undo_act(actor: User, act: Act, reason: str) -> Undone:
    _lock(act.event_ids)
    undone = _take_back(actor, act.event_ids, reason, own=True)
    Act.objects.filter(pk=act.pk).delete()
    undone.act = act
    return undone


def _lock(event_ids: list[int]) -> None:
    """Lists the entries' rows in `pg_temp.undoing`, and takes the locks that deciding them would."""
    sql.execute(sql.load("review/undo/rows"), {"events": sql.array(event_ids)})
    locks.lock_axes_and_entities("SELECT axis_code, entity_code FROM pg_temp.undoing", [])
    sql.execute(
        "SELECT count(*) FROM (SELECT FROM governance.axis_assignment"
        " WHERE id = ANY (ARRAY(SELECT id FROM pg_temp.undoing)) ORDER BY id FOR NO KEY UPDATE) locked"
    )


def _take_back(actor: User, event_ids: list[int], reason: str, *, own: bool) -> Undone:
    _refuse_if_blocked(actor, event_ids)
    plan = sql.rows(sql.load("review/undo/summary"), {"listed": LISTED_ROWS})[0]
    events = list(Event.objects.filter(pk__in=event_ids).order_by("pk"))
    codes = [event.request_code for event in events if event.request_code]
    undone = Undone(plan["rows"], plan["waiting"])
    axis_code = plan["axis_codes"][0] if len(plan["axis_codes"]) == 1 else None
    with recording(actor, "assignment.undo", reason=reason, row_count=plan["rows"], axis_code=axis_code) as entry:
        entry.details = {"undoes": codes, "entries": event_ids}
        if own:
            entry.details["own_decisions"] = daily_progress.counted_today(events)
        if not codes:
            # A first vote or a proposal filed no request, and neither does its undoing.
            _write(plan, event_ids, undone, keep_votes=own)
            return undone
        voter = voters.as_reviewer(actor)
        _require_quorum(changes.REOPEN, voter)
        request = _file(plan, codes)
        with filing.decided_at_once(request, [(voter, reason)]):
            _write(plan, event_ids, undone, keep_votes=own)
        entry.subject = request.target_entity_code or ""
    undone.request_codes.append(str(request.code))
    return undone


def _refuse_if_blocked(actor: User, event_ids: list[int]) -> None:
    for found in sql.rows(sql.load("review/undo/blocker"), {"events": sql.array(event_ids)}):
        if found["actor"] == actor.get_username():
            raise Stale(_("You have changed this again since, so nothing was undone."))
        if found["actor"]:
            raise Stale(_("%(name)s has built on this since, so nothing was undone.") % {"name": found["actor"]})
        raise Refusal(
            _("Nothing was undone, because a label cannot return. %(why)s") % {"why": Blocker(found["blocker"]).label}
        )


def _require_quorum(action: Action, voter: Voter) -> None:
    if needed := shortfall(actions.policy_for(action.code), [voter]):
        raise NotAllowed(
            _("The council's policy does not let you undo this alone: it needs %(who)s.") % {"who": needed}
        )


def _write(plan: dict[str, Any], event_ids: list[int], undone: Undone, *, keep_votes: bool) -> None:
    sql.execute(sql.load("review/undo/restore"), {"keep_votes": keep_votes})
    undone.labels_removed = labels.withdraw(plan["unapproved"])
    if undone.labels_removed < len(plan["unapproved"]):
        undone.labels_kept = count_present(plan["unapproved"])
    undone.labels_added = labels.put_back(event_ids) + labels.project(plan["approved_again"])
    current().details |= {"labels_added": undone.labels_added, "labels_removed": undone.labels_removed}


def _file(plan: dict[str, Any], codes: list[str]) -> Request:
    fields = ("id", "revision", "axis_id", "entity_code", "node_id", "created_by")
    listed = list(Assignment.objects.filter(pk__in=plan["listed"]).values(*fields))
    return filing.file_request(
        action_code=changes.REOPEN.code,
        kind="assignment_undo",
        title=f"Undo {', '.join(codes)}",
        proposer=REOPENER,
        target_collection="axis_assignment",
        target=listed[0]["entity_code"] if plan["rows"] == 1 else None,
        proposal={"decision": "undo", "undoes": codes, "count": plan["rows"], "assignments": listed},
    )


def _forget(event: Event, code: str) -> None:
    """Its reviewer's `u` passes over what has been undone."""
    for act in Act.objects.select_for_update().filter(reviewer_id=event.actor_id or 0, event_ids__contains=[event.pk]):
        act.event_ids.remove(event.pk)
        act.request_codes.remove(code)
        act.row_count -= event.row_count
        if act.row_count > 0:
            act.save()
        else:
            act.delete()
