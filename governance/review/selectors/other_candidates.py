"""The other candidates of a card's entity, as things to decide while its text is on screen."""

from typing import Any

from django.contrib.auth.models import User

from governance.council.quorum import Voter
from governance.host.selectors import nodes
from governance.review.selectors.assessment import Blocker, Decision, assess


def add_offers(neighbours: list[dict[str, Any]], user: User, voter: Voter) -> list[dict[str, Any]]:
    """Says of each candidate among `card.neighbours` what can be done with it, and returns those candidates."""
    waiting = {other["id"]: other for other in neighbours if other["state"] == "candidate"}
    if not waiting:
        return []
    verdicts = assess(reviewer=user, voter=voter, decision=Decision.APPROVE, ids=list(waiting), override=True)
    for verdict in verdicts:
        other, blocker = waiting[verdict.id], verdict.blocker
        # Assessed together they compete for the last places, but they are decided one at a time.
        if blocker in (Blocker.FULL, Blocker.OCCUPIED) and len(verdict.held or []) < other["label_limit"]:
            blocker = None
        if not blocker and user.pk in (verdict.endorser_ids or []):
            blocker = Blocker.VOTED
        other["pin"] = f"{verdict.id}:{verdict.revision}:{nodes.fingerprint_of(other['node'])}"
        other["blocker"] = Blocker(blocker).label if blocker else ""
        other["is_below"] = verdict.below_threshold
        other["can_reject"] = blocker != Blocker.OWN
    return list(waiting.values())
