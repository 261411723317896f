"""The writes of one decision: the request, its votes, the assignments and their labels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.models import User

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import sql
from governance.council import digests
from governance.council.quorum import Voter
from governance.council.services import filing
from governance.host.models import Label, Request, Vote
from governance.review.models.assignment import ReviewMode
from governance.review.selectors.assessment import Decision
from governance.review.selectors.ballots import ACTIONS, Ballot
from governance.review.selectors.labels import count_present
from governance.review.services import labels

# A request lists this many of its rows. Its digest and the history cover them all.
LISTED_ROWS = 20
# Stands as the proposer of a request that reopens or undoes.
REOPENER = "console:reopen"
RATIONALES = {
    ReviewMode.SINGLE: "Reviewed singly.",
    ReviewMode.SHEET: "Reviewed on a sheet.",
    ReviewMode.BATCH: "Reviewed as a batch.",
}


@dataclass
class Outcome:
    """`waiting` rows have this reviewer's vote, and need another's.

    `labels_kept` stay official though their assignments were retracted.
    After a change of topic, `other_topic` is the state of the entity's assignment to the topic that was chosen.
    """

    decided: int = 0
    waiting: int = 0
    labels_added: int = 0
    labels_removed: int = 0
    request_codes: list[str] = field(default_factory=list)
    other_topic: str = ""
    labels_kept: int = 0


@dataclass(frozen=True)
class Ruling:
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
        return self.reason or RATIONALES[self.mode]


def endorse(ruling: Ruling, ballot: Ballot, outcome: Outcome) -> None:
    params = {"decision": ruling.decision.value, "user": ruling.reviewer.pk, "name": ruling.voter.name}
    with recording(ruling.reviewer, "assignment.endorse", reason=ruling.reason, **_about(ballot)) as entry:
        entry.details = {"decision": ruling.decision.value, **ruling.basis}
        sql.execute(sql.load("review/endorse"), params | _seen(ballot) | {"rationale": ruling.rationale})
    outcome.waiting += len(ballot.rows)


def carry_out(ruling: Ruling, ballot: Ballot, outcome: Outcome) -> None:
    ids = ballot.keys
    votes = [*ballot.earlier, (ruling.voter, ruling.rationale)]
    vote = Vote.Decision.REJECT if ruling.decision == Decision.REJECT else Vote.Decision.APPROVE
    action = f"assignment.{ruling.decision}"
    tables = (Request, Vote, Label) if ruling.decision in (Decision.APPROVE, Decision.RETRACT) else (Request, Vote)
    with (
        host_writes.locked(*tables),
        recording(ruling.reviewer, action, reason=ruling.reason, savepoint=False, **_about(ballot)) as entry,
    ):
        request = _file(ruling, ballot)
        with filing.decided_at_once(request, votes, vote):
            removed = labels.displace(ids[0], ballot.rows[0].held or []) if ruling.replace else 0
            statement = sql.load("review/reopen" if ruling.decision == Decision.REOPEN else "review/decide")
            params = {"decision": ruling.decision.value, "mode": ruling.mode.value, "request": request.code}
            outcome.decided += sql.execute(statement, params | _seen(ballot))
            added = labels.project(ids) if ruling.decision == Decision.APPROVE else 0
            removed += labels.withdraw(ids) if ruling.decision == Decision.RETRACT else 0
        entry.subject = request.target_entity_code or ""
        entry.details = {"labels_added": added, "labels_removed": removed, **_flags(ruling, ballot)}
        if ruling.decision == Decision.RETRACT and removed < len(ids) and (kept := count_present(ids)):
            entry.details["labels_kept"] = kept
            outcome.labels_kept += kept
    outcome.labels_added += added
    outcome.labels_removed += removed
    outcome.request_codes.append(str(request.code))


def _seen(ballot: Ballot) -> dict[str, Any]:
    return {
        "ids": sql.array(ballot.keys),
        "fingerprints": sql.text_array(row.fingerprint for row in ballot.rows),
        "titles": sql.text_array(row.title for row in ballot.rows),
    }


def _about(ballot: Ballot) -> dict[str, Any]:
    axes = {row.axis_code for row in ballot.rows}
    return {"row_count": len(ballot.rows), "axis_code": axes.pop() if len(axes) == 1 else None}


def _flags(ruling: Ruling, ballot: Ballot) -> dict[str, Any]:
    override = ruling.decision == Decision.APPROVE and any(row.below_threshold for row in ballot.rows)
    return {"mode": ruling.mode.value, "override": override, "replace": ruling.replace}


def _file(ruling: Ruling, ballot: Ballot) -> Request:
    count, first = len(ballot.rows), ballot.rows[0]
    listed = [
        {
            "id": row.id,
            "revision": row.revision,
            "axis_id": row.axis_code,
            "entity_code": row.entity_code,
            "node_id": row.node_code,
            "created_by": row.proposer,
            "fingerprint": row.fingerprint,
        }
        for row in ballot.rows[:LISTED_ROWS]
    ]
    proposers = sorted({row.proposer for row in ballot.rows})[:LISTED_ROWS]
    versions = (f"{key}:{row.revision}" for key, row in zip(ballot.keys, ballot.rows, strict=True))
    what = f"{first.node_code} for {first.entity_code}" if count == 1 else f"{count} assignments"
    return filing.file_request(
        action_code=ACTIONS[ruling.decision].code,
        kind=f"assignment_{ruling.decision}",
        title=f"{ruling.decision.value.capitalize()} {what}",
        # Reopening grants a proposer nothing, so they may do it, and a host's quorum rule must count their vote.
        proposer=REOPENER if ruling.decision == Decision.REOPEN else ", ".join(proposers),
        risk_may_be_raised=ballot.risk_is_raised,
        target_collection="axis_assignment",
        target=first.entity_code if count == 1 else None,
        proposal={
            "decision": ruling.decision.value,
            "count": count,
            "digest": digests.digest(sorted(versions)),
            "assignments": listed,
            **_flags(ruling, ballot),
            **ruling.basis,
        },
    )
