"""The topic queue's decisions: approve, reject, make provisional and defer."""

from dataclasses import replace

from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason, recording
from governance.core.actors import Actor, user_id_of
from governance.core.errors import NotAllowed, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.core.versions import check_unchanged
from governance.council import services as council
from governance.council.models import Motion
from governance.council.selectors import voters
from governance.council.selectors.constitution import is_council_of_one
from governance.host.models import Vote
from governance.topics.drafts import Draft
from governance.topics.models import ProposedTopic, State
from governance.topics.selectors import placement, queue, vocabulary
from governance.topics.services import filing, locking, writes


@service
def approve(*, actor: Actor, code: str, parent_code: str | None, rationale: str, seen: str | None = None) -> Motion:
    """Votes for the topic at this place. `seen` is the fingerprint of the draft that the member saw.

    Votes count for exact content. So a topic that changes place, or leaves a file's request, gets a request
    of its own, and the rest of that file is filed again.
    """
    topic = _lock_for_vote(actor, code, seen)
    axis, placed = vocabulary.open_axis(topic.axis_code), replace(Draft.of(topic), parent_code=parent_code or None)
    placement.place_drafts(axis, [placed], placement.tree_with_proposals(axis))
    return _vote(actor, topic, placed.parent_code, Vote.Decision.APPROVE, rationale)


@service
def reject(*, actor: Actor, code: str, rationale: str, seen: str | None = None) -> Motion:
    """Defeats this topic alone, with the candidates behind it. Its children in the same file move up."""
    topic = _lock_for_vote(actor, code, seen)
    tree = placement.tree_with_proposals(vocabulary.open_axis(topic.axis_code))
    return _vote(actor, topic, placement.nearest_live_topic(tree, topic.parent_code), Vote.Decision.REJECT, rationale)


@service
def make_provisional(*, actor: Actor, code: str, reason: str = "", seen: str | None = None) -> None:
    """Marks a topic as worth proposing labels for. It stays unofficial and unborn."""
    topic = _lock(actor, code, seen)
    if topic.state == State.PROVISIONAL:
        raise Stale(_("The topic is already provisional."))
    with recording(actor, "topic.make_provisional", reason=reason, subject=code, axis_code=topic.axis_code):
        topic.state, topic.deferred = State.PROVISIONAL, False
        topic.save()
        writes.mark([code], State.PROVISIONAL)


@service
def defer(*, actor: Actor, code: str, reason: str = "", deferred: bool = True, seen: str | None = None) -> None:
    """Sets a topic aside, or with `deferred=False` returns it to the queue. Its request stays open."""
    topic = _lock(actor, code, seen)
    action = "topic.defer" if deferred else "topic.resume"
    if topic.deferred != deferred:
        with recording(actor, action, reason=reason, subject=code, axis_code=topic.axis_code):
            topic.deferred = deferred
            topic.save()


def _lock(actor: Actor, code: str, seen: str | None) -> ProposedTopic:
    require(actor, Capability.DECIDE)
    if topic := queue.waiting_topic(code):
        locking.lock_waiting(topic.axis_code, [code])
        topic = queue.waiting_topic(code)
    if topic is None:
        raise Stale(_("Topic %(code)s is not waiting for a decision.") % {"code": code})
    if seen is not None:
        message = _("The proposed topic has changed since it was shown. Read it again.")
        check_unchanged(seen, Draft.of(topic).fingerprint, message)
    return topic


def _lock_for_vote(actor: Actor, code: str, seen: str | None) -> ProposedTopic:
    topic = _lock(actor, code, seen)
    if queue.is_barred_as_proposer(topic, voters.as_member(actor), alone=is_council_of_one(user_id_of(actor))):
        raise NotAllowed(_("You proposed this topic, so your vote cannot count."))
    return topic


def _vote(actor: Actor, topic: ProposedTopic, parent_code: str | None, decision: str, rationale: str) -> Motion:
    rationale = clean_reason(rationale, required=True)
    axis, old = vocabulary.open_axis(topic.axis_code), queue.open_motions().filter(pk=topic.motion_id).first()
    rejecting = decision == Vote.Decision.REJECT
    if old and old.topics.count() == 1 and (rejecting or parent_code == topic.parent_code):
        return council.vote(actor=actor, code=str(old.request.code), decision=decision, rationale=rationale)
    others = (
        [other for other in filing.close_for_amendment(actor, old, rationale) if other.code != topic.code]
        if old
        else []
    )
    topic.parent_code = parent_code
    own = filing.file(actor, axis, [topic], reason=(old and old.request.evidence) or rationale)
    own = council.vote(actor=actor, code=str(own.request.code), decision=decision, rationale=rationale)
    if old:
        filing.refile(actor, axis, old, others)
    return own
