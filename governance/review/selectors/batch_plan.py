"""What deciding a set of rows together would do."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User

from governance.core import sql
from governance.council.selectors import voters
from governance.review.selectors import labels
from governance.review.selectors.assessment import Blocker, Decision, Verdict, assess
from governance.review.selectors.ballots import ballots


def plan(
    actor: User, decision: Decision, ids: Sequence[UUID], **seen: Any
) -> tuple[list[Verdict], list[Verdict], dict[str, int]]:
    """The rows that can be decided, those that are left out, and the effects as an `Outcome` would count them.

    `seen` are the revisions and fingerprints that `assess` takes.
    """
    voter = voters.as_reviewer(actor)
    rows = assess(reviewer=actor, voter=voter, decision=decision, ids=ids, **seen)
    left_out = [row for row in rows if row.blocker]
    decided: list[Verdict] = []
    waiting: list[Verdict] = []
    for ballot in ballots(decision, [row for row in rows if not row.blocker], actor.pk, voter):
        if ballot.repeated:
            left_out += [row._replace(blocker=Blocker.VOTED.value) for row in ballot.rows]
        elif ballot.needed:
            waiting += ballot.rows
        else:
            decided += ballot.rows
    effects = {
        "decided": len(decided),
        "waiting": len(waiting),
        "labels_added": sum(not row.has_label for row in decided) if decision == Decision.APPROVE else 0,
        "labels_removed": labels.count_removable([row.id for row in decided]) if decision == Decision.RETRACT else 0,
    }
    return decided + waiting, left_out, effects


def topic_fingerprints(ids: Sequence[UUID]) -> dict[str, str]:
    """What these rows' topics are called now, by code."""
    statement = (
        "SELECT code, governance.fingerprint_of(name, name_en) AS fingerprint FROM public.taxonomy"
        " WHERE code IN (SELECT node_ref FROM governance.axis_assignment WHERE id = ANY (%s::uuid[]))"
    )
    return {row["code"]: row["fingerprint"] for row in sql.rows(statement, [sql.array(ids)])}
