"""Says, for each assignment, whether a reviewer can make a decision on it, and if not, why."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from uuid import UUID

from django.contrib.auth.models import User
from django.db import connection, models
from django.utils.translation import gettext_lazy as _

from governance.core import locks, sql
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.review.models.assignment import LONGEST_TITLE


class Decision(models.TextChoices):
    APPROVE = "approve", _("Approve")
    REJECT = "reject", _("Reject")
    RETRACT = "retract", _("Retract")
    CONFIRM = "confirm", _("Confirm")
    REOPEN = "reopen", _("Reopen")


class Blocker(models.TextChoices):
    MISSING = "missing", _("There is no such candidate or label.")
    DECIDED = "decided", _("It has already been decided.")
    CHANGED = "changed", _("The candidate has changed since it was shown.")
    TEXT_CHANGED = "text_changed", _("The entity's text has changed since it was shown. Read it again.")
    RENAMED = "renamed", _("The topic has been renamed since it was shown. Look at it again.")
    TEXT_UNREAD = "text_unread", _("The entity's text has changed. It can be decided only by someone who reads it.")
    SAME_TEXT = "same_text", _("The entity's text has not changed since the approval, so there is nothing to confirm.")
    NOT_ENDED = "not_ended", _("It is not rejected or retracted, so there is nothing to reopen.")
    PROPOSED_AGAIN = "proposed_again", _("This topic has been proposed for the entity again since.")
    ENTITY_GONE = "entity_gone", _("Its entity has been deleted or retired, so it can get no label.")
    NOT_APPROVED = "not_approved", _("It is not an approved label, so there is nothing to retract.")
    QUARANTINED = "quarantined", _("It is in quarantine. Its proposer must send a corrected one.")
    OWN = "own", _("You proposed or uploaded it, so another reviewer must decide.")
    VOTED = "voted", _("You have already voted for it. It waits for another reviewer.")
    AXIS_INACTIVE = "axis_inactive", _("Its axis is not an active, reviewed axis. The council can activate it.")
    NODE_INACTIVE = "node_inactive", _("Its topic is not an active topic of the axis. The council can activate it.")
    NODE_DEPRECATED = "node_deprecated", _("Its topic is deprecated. Change the topic, or reject it.")
    NOT_BORN = "not_born", _("Its entity is not registered.")
    NO_RULE = "no_rule", _("Its axis has no coverage rule. An admin can ask the council for one.")
    NO_OVERRIDE = "no_override", _("Its confidence is below the threshold, and the coverage rule allows no override.")
    BELOW = (
        "below",
        _("Its confidence is below the threshold. Approve it on its card or a sheet, with a reason."),
    )
    OCCUPIED = (
        "occupied",
        _("The entity already has a label on this axis, which allows one. Replace it from the card."),
    )
    FULL = "full", _("The entity has as many labels as this axis allows. A reviewer can retract one first.")


STALE = {
    Blocker.MISSING,
    Blocker.DECIDED,
    Blocker.CHANGED,
    Blocker.TEXT_CHANGED,
    Blocker.RENAMED,
    Blocker.NOT_ENDED,
    Blocker.NOT_APPROVED,
    Blocker.VOTED,
}


class Verdict(NamedTuple):
    """`fingerprint` and `title` are the entity's now. `held` are its other values, on an axis that has a limit."""

    id: UUID
    revision: int
    axis_code: str
    proposer: str
    blocker: str | None
    below_threshold: bool
    has_label: bool | None
    required_reviewers: int
    endorser_ids: list[int] | None
    fingerprint: str | None
    title: str | None
    held: list[str] | None
    entity_code: str
    node_code: str


def assess(
    *,
    reviewer: User,
    decision: str,
    ids: Sequence[UUID],
    revisions: Mapping[UUID, int] | None = None,
    fingerprints: Mapping[UUID, str | None] | None = None,
    topic_fingerprints: Mapping[str, str] | None = None,
    override: bool = False,
    unread: bool | None = None,
    replace: bool = False,
    voter: Voter | None = None,
    deciding: bool = False,
) -> list[Verdict]:
    """Where several candidates compete for an entity's last place, the most confident gets it.

    `unread` says that the reviewer does not see each row's text. Unless told, that is so where `override` is not.
    `deciding` takes the locks that keep the verdicts true, and leaves out `has_label`, which only a preview needs.
    """
    params: dict[str, Any] = {
        "ids": sql.array(ids),
        "revisions": sql.array(revisions.get(key, "NULL") for key in ids) if revisions else None,
        "fingerprints": sql.text_array(fingerprints.get(key) or None for key in ids) if fingerprints else None,
        "topics": json.dumps(topic_fingerprints) if topic_fingerprints else None,
        "decision": str(decision),
        "of_approved": decision in (Decision.RETRACT, Decision.CONFIRM),
        "unread": not override if unread is None else unread,
        "title": LONGEST_TITLE,
        "user": reviewer.pk,
        "names": voters.names_of(reviewer, voter or voters.as_reviewer(reviewer)),
        "override": override,
        "replace": replace,
        "deciding": deciding,
    }
    if deciding and len(ids) > 1:
        # A batch's rows should stay in memory while the triggers read them. Compiling would cost more than it saves.
        sql.execute("SET LOCAL work_mem = '64MB'; SET LOCAL jit = off")
    if deciding:
        chosen = "SELECT axis_code, entity_code FROM governance.axis_assignment WHERE id = ANY (%s::uuid[])"
        locks.lock_axes_and_entities(chosen, [params["ids"]])
    with connection.cursor() as cursor:
        cursor.execute(sql.load("review/assess", lock="FOR NO KEY UPDATE" if deciding else ""), params)
        return [Verdict(*row) for row in cursor.fetchall()]
