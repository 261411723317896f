"""The writes of one decision: the request, its votes, the assignments and their labels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.models import User

from governance.audit.recording import recording
from governance.core import sql
from governance.council import digests
from governance.council.quorum import Voter
from governance.council.services import filing
from governance.host.models import Request, Vote
from governance.review.models import Assignment
from governance.review.models.assignment import ReviewMode
from governance.review.selectors.assessment import Decision
from governance.review.selectors.ballots import ACTIONS, Ballot
from governance.review.services import labels

# A request lists this many of its rows. Its digest and the history cover them all.
LISTED_ROWS = 20


@dataclass
class Outcome:
    """`waiting` rows have this reviewer's vote, and need another's."""

    decided: int = 0
    waiting: int = 0
    labels_added: int = 0
    labels_removed: int = 0
    request_codes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Act:
    reviewer: User
    voter: Voter
    decision: Decision
    reason: str
    mode: ReviewMode
    replace: bool
    basis: Mapping[str, Any]

    @property
    def rationale(self) -> str:
        """What the vote says. The host keeps it, so it is not translated."""
        return self.reason or ("Reviewed singly." if self.mode == ReviewMode.SINGLE else "Reviewed as a batch.")


def endorse(act: Act, ballot: Ballot, outcome: Outcome) -> None:
    params = {"decision": act.decision.value, "user": act.reviewer.pk, "name": act.voter.name}
    with recording(act.reviewer, "assignment.endorse", reason=act.reason, **_about(ballot)) as entry:
        entry.details = {"decision": act.decision.value, **act.basis}
        ids = sql.array(ballot.keys)
        outcome.waiting += sql.execute(sql.load("review/endorse"), params | {"ids": ids, "rationale": act.rationale})


def carry_out(act: Act, ballot: Ballot, outcome: Outcome) -> None:
    ids = ballot.keys
    votes = [*ballot.earlier, (act.voter, act.rationale)]
    vote = Vote.Decision.REJECT if act.decision == Decision.REJECT else Vote.Decision.APPROVE
    with recording(act.reviewer, f"assignment.{act.decision}", reason=act.reason, **_about(ballot)) as entry:
        request = _file(act, ballot)
        with filing.decided_at_once(request, votes, vote):
            removed = labels.displace(ids[0]) if act.replace else 0
            params = {"ids": sql.array(ids), "decision": act.decision.value, "mode": act.mode.value}
            outcome.decided += sql.execute(sql.load("review/decide"), params | {"request": request.code})
            added = labels.project(ids) if act.decision == Decision.APPROVE else 0
            removed += labels.withdraw(ids) if act.decision == Decision.RETRACT else 0
        entry.subject = request.target_entity_code or ""
        entry.details = {"labels_added": added, "labels_removed": removed, **_flags(act, ballot)}
    outcome.labels_added += added
    outcome.labels_removed += removed
    outcome.request_codes.append(str(request.code))


def _about(ballot: Ballot) -> dict[str, Any]:
    axes = {row.axis_code for row in ballot.rows}
    return {"row_count": len(ballot.rows), "axis_code": axes.pop() if len(axes) == 1 else None}


def _flags(act: Act, ballot: Ballot) -> dict[str, Any]:
    override = act.decision == Decision.APPROVE and any(row.below_threshold for row in ballot.rows)
    return {"mode": act.mode.value, "override": override, "replace": act.replace}


def _file(act: Act, ballot: Ballot) -> Request:
    count = len(ballot.rows)
    fields = ("id", "revision", "axis_id", "entity_code", "node_id", "created_by")
    listed = list(Assignment.objects.filter(pk__in=ballot.keys[:LISTED_ROWS]).values(*fields))
    proposers = sorted({row.proposer for row in ballot.rows})[:LISTED_ROWS]
    versions = (f"{key}:{row.revision}" for key, row in zip(ballot.keys, ballot.rows, strict=True))
    what = f"{listed[0]['node_id']} for {listed[0]['entity_code']}" if count == 1 else f"{count} assignments"
    return filing.file_request(
        action_code=ACTIONS[act.decision].code,
        kind=f"assignment_{act.decision}",
        title=f"{act.decision.value.capitalize()} {what}",
        proposer=", ".join(proposers),
        target_collection="axis_assignment",
        target=listed[0]["entity_code"] if count == 1 else None,
        proposal={
            "decision": act.decision.value,
            "count": count,
            "digest": digests.digest(sorted(versions)),
            "assignments": listed,
            **_flags(act, ballot),
            **act.basis,
        },
    )
