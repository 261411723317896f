"""Proposes topics: singly, from a file, or for an agent. It is safe to repeat."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy

from governance.audit.recording import clean_reason
from governance.core.actors import Actor, Agent, name_of, proposer_id_of
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.topics.drafts import Draft, distinct
from governance.topics.models import WAITING, ProposedTopic, State
from governance.topics.selectors import duplicates, payloads, placement, queue, stored, vocabulary
from governance.topics.selectors.duplicates import Duplicate
from governance.topics.services import filing, locking


class Outcome(TextChoices):
    PROPOSED = "proposed", gettext_lazy("Proposed")
    REVISED = "revised", gettext_lazy("Proposed again with changes")
    WAITING = "waiting", gettext_lazy("Already waiting for the council")
    EXISTS = "exists", gettext_lazy("Already official or deprecated")
    DIFFERS = "differs", gettext_lazy("Left alone: the code is in use with other names or another parent")
    REJECTED = "rejected", gettext_lazy("Already rejected")


FILED = (Outcome.PROPOSED, Outcome.REVISED)


@dataclass(frozen=True)
class ProposalResult:
    """`outcomes` and `requests` are by topic code. `request_code` is the request that this call filed, if any."""

    outcomes: dict[str, Outcome]
    requests: dict[str, str]
    request_code: str | None = None
    duplicates: list[Duplicate] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(self.outcomes.values())
        return {outcome.value: found[outcome] for outcome in Outcome}

    @property
    def labelled_counts(self) -> list[tuple[str, int]]:
        return [(str(Outcome(outcome).label), count) for outcome, count in self.counts.items() if count]


def propose_topics(
    *,
    actor: Actor,
    axis_code: str,
    drafts: Iterable[Draft],
    reason: str,
    source: str = "",
    file_report: Mapping[str, Any] | None = None,
    dry_run: bool = False,
    by_machine: bool = False,
) -> ProposalResult:
    """Files one request for those drafts that are new, or that their proposer has changed.

    Bad drafts raise `BadTopics`, and nothing is filed. A parent may come after its children.
    """
    require(actor, Capability.PROPOSE)
    origin = {"source": source} | ({"file": file_report} if file_report else {})
    by_human = not (by_machine or isinstance(actor, Agent))
    return _propose(actor, axis_code, distinct(drafts), clean_reason(reason, required=True), origin, dry_run, by_human)


@service
def _propose(
    actor: Actor,
    axis_code: str,
    drafts: dict[str, Draft],
    reason: str,
    origin: dict[str, Any],
    dry_run: bool,
    by_human: bool,
) -> ProposalResult:
    if not dry_run:
        locking.lock_waiting(axis_code, drafts)
    axis = vocabulary.open_axis(axis_code)
    nodes = stored.drafts(axis, drafts)
    earlier = ProposedTopic.objects.filter(axis_code=axis.pk).in_bulk(list(drafts))
    motions = queue.open_motions().in_bulk({topic.motion_id for topic in earlier.values()} - {None})
    author = {"proposer": name_of(actor), "proposer_id": proposer_id_of(actor)}
    open_ids = set(motions)
    outcomes = {
        code: _outcome(draft, nodes.get(code), earlier.get(code), open_ids, author) for code, draft in drafts.items()
    }
    fresh = [drafts[code] for code, outcome in outcomes.items() if outcome in FILED]
    if fresh:
        placement.place_drafts(axis, fresh, placement.tree_with_proposals(axis))
    if dry_run or not fresh:
        return ProposalResult(outcomes, _requests(drafts), duplicates=duplicates.find(axis.pk, fresh) if fresh else [])

    topics = {}
    for draft in fresh:
        old = earlier.get(draft.code)
        state = old.state if old and old.state in WAITING else State.CANDIDATE
        topics[draft.code] = ProposedTopic(
            **draft.content,
            extras=draft.extras.as_json(),
            **author,
            axis_code=axis.pk,
            state=state,
            by_human=by_human,
            fingerprint=draft.fingerprint,
        )
    outdated = {earlier[code].motion_id for code in topics if code in earlier}
    closed = [(motions[pk], filing.close_for_amendment(actor, motions[pk], reason)) for pk in motions if pk in outdated]
    # The file stays one request: its unchanged topics come along from the request that it replaces.
    topics = {topic.code: topic for _motion, held in closed for topic in held if topic.code in drafts} | topics
    motion = filing.file(actor, axis, [topics[code] for code in drafts if code in topics], reason=reason, origin=origin)
    for old_motion, held in closed:
        filing.refile(actor, axis, old_motion, [topic for topic in held if topic.code not in drafts])
    return ProposalResult(
        outcomes, _requests(drafts), motion.request.code, payloads.duplicates_in(motion.request.proposed_action or {})
    )


def _outcome(
    draft: Draft, node: Draft | None, earlier: ProposedTopic | None, open_ids: set[int], author: Mapping[str, object]
) -> Outcome:
    repeats = earlier is not None and earlier.fingerprint == draft.fingerprint
    if node:
        same = all(text in (None, getattr(node, column)) for column, text in draft.content.items())
        same = same and not draft.extras.adds_to(node.extras)
        return Outcome.EXISTS if repeats or same else Outcome.DIFFERS
    if earlier and earlier.state == State.REJECTED:
        return Outcome.REJECTED if repeats else Outcome.REVISED
    if earlier is None or earlier.state not in WAITING or earlier.motion_id not in open_ids:
        return Outcome.PROPOSED
    if repeats:
        return Outcome.WAITING
    return Outcome.REVISED if all(getattr(earlier, key) == value for key, value in author.items()) else Outcome.DIFFERS


def _requests(codes: Iterable[str]) -> dict[str, str]:
    filed = ProposedTopic.objects.filter(code__in=list(codes), motion__isnull=False)
    return {code: str(request) for code, request in filed.values_list("code", "motion__request__code")}
