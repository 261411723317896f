"""Checks that new topics can join an axis, and works out where each would stand."""

from collections.abc import Iterator, Sequence
from itertools import chain

from django.utils.translation import gettext as _

from governance.files import Problem
from governance.host.models import Birth
from governance.registry.models import Axis
from governance.topics.drafts import BadTopics, Draft, longest_texts, text_problems
from governance.topics.models import COLLECTION, UNOFFICIAL, WAITING, ProposedTopic, State
from governance.topics.selectors.hierarchy import Misplaced, Place, TopicTree


def tree_with_proposals(axis: Axis) -> TopicTree:
    """Adds the axis's proposed topics, which on some hosts have no row, and their state on the ladder."""
    tree = TopicTree()
    proposed = ProposedTopic.objects.filter(axis_code=axis.pk, state__in=UNOFFICIAL)
    for code, parent, state in proposed.values_list("code", "parent_code", "state"):
        place = tree.places.setdefault(code, Place(code, tree.successor(parent), axis.facet_code, state))
        if place.status in UNOFFICIAL:
            place.status = state
    return tree


def nearest_live_topic(tree: TopicTree, code: str | None) -> str | None:
    """The topic, or else its nearest ancestor, that is official or still waits."""
    seen = set()
    while (place := tree.places.get(tree.successor(code) or "")) and place.code not in seen:
        if place.status in (State.ACTIVE, *WAITING):
            return place.code
        seen.add(place.code)
        code = place.parent
    return None


def place_drafts(axis: Axis, drafts: Sequence[Draft], tree: TopicTree, *, now: bool = False) -> list[Place]:
    """Raises `BadTopics` unless all fit. A parent may itself be waiting, unless the topics go live `now`."""
    longest = longest_texts()
    # A row that another program inserted keeps its code, whatever that looks like.
    checked = (text_problems(draft, longest, new_code=draft.code not in tree.places) for draft in drafts)
    if problems := list(chain.from_iterable(checked)):
        raise BadTopics(problems)
    if problems := [*_code_problems(axis, drafts, tree), *_parent_problems(axis, drafts, tree, now)]:
        raise BadTopics(problems)
    parents = {draft.code: tree.successor(draft.parent_code) for draft in drafts}
    for code in parents:
        tree.places.setdefault(code, Place(code, None, axis.facet_code, State.CANDIDATE))
    try:
        return tree.rearrange(parents)
    except Misplaced as refusal:
        line = next((draft.line for draft in drafts if draft.code in refusal.codes), None)
        raise BadTopics([Problem(line, "parent_code", str(refusal))]) from None


def _code_problems(axis: Axis, drafts: Sequence[Draft], tree: TopicTree) -> Iterator[Problem]:
    codes = [draft.code for draft in drafts]
    born = Birth.objects.filter(entity_code__in=codes).exclude(collection_name=COLLECTION)
    holders = dict(born.values_list("entity_code", "collection_name"))
    elsewhere = ProposedTopic.objects.filter(code__in=codes, state__in=WAITING).exclude(axis_code=axis.pk)
    foreign = set(elsewhere.values_list("code", flat=True))
    for draft in drafts:
        place, about = tree.places.get(draft.code), {"code": draft.code, "collection": holders.get(draft.code)}
        if draft.code in foreign or (place and place.facet != axis.facet_code):
            yield Problem(draft.line, "code", _("Topic %(code)s belongs to another axis.") % about)
        elif place and place.status not in UNOFFICIAL:
            yield Problem(draft.line, "code", _("Topic %(code)s already exists.") % about)
        elif draft.code in holders:
            cause = _("The code %(code)s already belongs to an entity of %(collection)s.")
            yield Problem(draft.line, "code", cause % about)


def _parent_problems(axis: Axis, drafts: Sequence[Draft], tree: TopicTree, now: bool) -> Iterator[Problem]:
    codes = {draft.code for draft in drafts}
    for draft in drafts:
        code = tree.successor(draft.parent_code)
        if code is None or code in codes:
            continue
        if (parent := tree.places.get(code)) is None:
            cause = _("There is no topic %(code)s.")
        elif parent.facet != axis.facet_code:
            cause = _("Topic %(code)s belongs to another axis.")
        elif parent.status in WAITING and now:
            cause = _("The parent %(code)s is not official yet. The council must approve it first.")
        elif parent.status not in (State.ACTIVE, *WAITING):
            cause = _("Topic %(code)s is not active.")
        else:
            continue
        yield Problem(draft.line, "parent_code", cause % {"code": code})
