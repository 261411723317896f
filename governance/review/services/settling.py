"""Decides the assignments whose first votes have become enough. Their voters' queues no longer show them."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import F

from governance.audit.recording import LONGEST_REASON, recording
from governance.core import sql
from governance.core.actors import Actor, name_of
from governance.core.errors import Busy, Refusal, Stale
from governance.core.transactions import service
from governance.council import actions
from governance.council.quorum import shortfall
from governance.council.selectors import voters
from governance.review.limits import LARGEST_BATCH
from governance.review.models import Endorsement
from governance.review.selectors.assessment import Decision, assess
from governance.review.selectors.ballots import ACTIONS
from governance.review.services.decisions import decide

logger = logging.getLogger(__name__)
# Rows that need a decision of their own, such as overrides. Any more return to their last voter's queue.
MOST_SINGLY = 20


def settle(*, actor: Actor, **kwargs: Any) -> None:
    """Receives `quorum_changed`. Each decision is its last voter's, and its request names `actor` as the occasion."""
    for group in sql.rows(sql.load("review/complete_votes"), {"most": LARGEST_BATCH}):
        decision = Decision(group["decision"])
        people = voters.deciders().in_bulk(group["reviewer_ids"])
        cast = [people[key] for key in group["reviewer_ids"] if key in people]
        least = group["required_reviewers"] if decision == Decision.APPROVE else 1
        try:
            policy = actions.policy_for(ACTIONS[decision].code)
            if not shortfall(policy, map(voters.as_reviewer, cast), people=least):
                _settle(actor, cast[-1], decision, group["ids"])
        except (Busy, Stale) as refusal:
            logger.info("Candidates with all their votes wait for the next try: %s", refusal)
        except Refusal as refusal:
            logger.warning("Candidates with all their votes could not be decided: %s", refusal)


@service
def _settle(actor: Actor, voter: User, decision: Decision, ids: Sequence[UUID]) -> None:
    votes = Endorsement.objects.filter(decision=decision, reviewer_id=voter.pk, revision=F("assignment__revision"))
    rationales = dict(votes.filter(assignment__in=ids).values_list("assignment", "rationale"))
    verdicts = assess(reviewer=voter, decision=decision, ids=list(rationales), unread=True, deciding=True)
    # A vote on a text that has since changed does not count, and must not be cast again in the voter's name.
    counted = [row for row in verdicts if voter.pk in (row.endorser_ids or [])]
    together = [row.id for row in counted if not row.blocker] if len(counted) > 1 else []
    how: dict[str, Any] = {"actor": voter, "decision": decision, "basis": {"votes_counted_again_for": name_of(actor)}}
    if together:
        reason = " / ".join(sorted({rationales[key] for key in together}))[:LONGEST_REASON]
        decide(ids=together, reason=reason, as_batch=True, **how)
    left = set(rationales) - set(together)
    for key in [row.id for row in counted if row.id in left][:MOST_SINGLY]:
        with suppress(Refusal):
            decide(ids=[key], reason=rationales[key], **how)
            left.remove(key)
    with recording(actor, "assignment.return_vote", row_count=0):
        votes.filter(assignment__in=left).delete()
