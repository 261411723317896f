"""Checks that new topics can join an axis, and works out where each would stand."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from django.utils.translation import gettext as _

from governance.core.text import is_storable
from governance.files import Problem
from governance.files.problems import excerpt
from governance.host.models import Birth
from governance.registry.models import Axis
from governance.topics.drafts import BadTopics, CodeTaken, Draft, TooDeep, longest_texts, text_problems
from governance.topics.models import COLLECTION, UNOFFICIAL, WAITING, ProposedTopic, State
from governance.topics.selectors.hierarchy import Cycle, Misplaced, Place, TopicTree, depth_limit

# Finding each further cycle takes another pass over the whole tree.
MOST_CYCLES = 20


def tree_with_proposals(axis: Axis) -> TopicTree:
    return TopicTree(proposals_of=axis)


def nearest_live_topic(tree: TopicTree, code: str | None) -> str | None:
    """The topic, or else its nearest ancestor, that is official or still waits."""
    seen = set()
    while (place := tree.places.get(tree.successor(code) or "")) and place.code not in seen:
        if place.status in (State.ACTIVE, *WAITING):
            return place.code
        seen.add(place.code)
        code = place.parent
    return None


def place_drafts(
    axis: Axis, drafts: Sequence[Draft], tree: TopicTree, *, now: bool = False, moved: Sequence[Draft] = ()
) -> list[Place]:
    """Raises `BadTopics` with every problem, unless all fit.

    A parent may itself be waiting, unless the topics go live `now`. `moved` are official topics that take a new
    parent, or new further parents, at the same time.
    """
    sound = [draft for draft in drafts if draft.code and is_storable(draft.code + (draft.parent_code or ""))]
    named = (code for d in (*sound, *moved) for code in (d.code, d.parent_code, *d.extras.broader))
    tree.load(code for code in named if code and is_storable(code))
    longest = longest_texts()
    # A row that another program inserted keeps its code, whatever that looks like.
    problems = [p for draft in drafts for p in text_problems(draft, longest, new_code=draft.code not in tree.places)]
    problems += [*_code_problems(axis, sound, tree), *_parent_problems(axis, sound, tree, now)]
    placed, misplaced = _arrange(axis, [*sound, *moved], tree)
    if problems or misplaced:
        raise BadTopics(problems + misplaced)
    return placed


def _arrange(axis: Axis, drafts: Sequence[Draft], tree: TopicTree) -> tuple[list[Place], list[Problem]]:
    parents = {draft.code: tree.successor(draft.parent_code) for draft in drafts}
    lines, cycles = {draft.code: draft.line for draft in drafts}, 0
    problems: list[Problem] = []
    for draft in drafts:
        tree.places.setdefault(draft.code, Place(draft.code, None, axis.facet_code, State.CANDIDATE))
        if draft.extras.broader:
            tree.broader[draft.code].update(draft.extras.broader)
        if parents[draft.code] == draft.code:
            cause = _("That would make a cycle: %(code)s is given as its own parent. A root has no parent.")
            problems.append(Problem(draft.line, "parent_code", cause % {"code": excerpt(draft.code)}))
            parents[draft.code] = None
    while cycles < MOST_CYCLES:
        try:
            return tree.rearrange(parents), problems
        except Misplaced as refusal:
            code = next((code for code in refusal.codes if code in lines), None)
            kind = Problem if isinstance(refusal, Cycle) else TooDeep
            problems.append(kind(lines.get(code or ""), "parent_code", str(refusal)))
            if code is None or kind is TooDeep:
                break
            parents[code], tree.broader[code], cycles = None, set(), cycles + 1
    return [], problems


def _code_problems(axis: Axis, drafts: Sequence[Draft], tree: TopicTree) -> Iterator[Problem]:
    codes = [draft.code for draft in drafts]
    born = Birth.objects.filter(entity_code__in=codes).exclude(collection_name=COLLECTION)
    holders = dict(born.values_list("entity_code", "collection_name"))
    elsewhere = ProposedTopic.objects.filter(code__in=codes, state__in=WAITING).exclude(axis_code=axis.pk)
    foreign = set(elsewhere.values_list("code", flat=True))
    for draft in drafts:
        place, about = tree.places.get(draft.code), {"code": draft.code, "collection": holders.get(draft.code)}
        if draft.code in foreign or (place and place.facet != axis.facet_code):
            yield CodeTaken(draft.line, "code", _("Topic %(code)s belongs to another axis.") % about)
        elif place and place.status not in UNOFFICIAL:
            yield Problem(draft.line, "code", _("Topic %(code)s already exists.") % about)
        elif draft.code in holders:
            cause = _("The code %(code)s already belongs to an entity of %(collection)s.")
            yield CodeTaken(draft.line, "code", cause % about)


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
        yield Problem(draft.line, "parent_code", cause % {"code": excerpt(code, 255)})


def within_depth(axis: Axis, drafts: Sequence[Draft]) -> list[Draft]:
    """Lifts each topic that is deeper than the host allows to the deepest level, with a link to its real parent."""
    parents = {draft.code: draft.parent_code for draft in drafts}
    tree = tree_with_proposals(axis)
    tree.load(code for code in parents.values() if code and code not in parents and is_storable(code))
    parents = {code: place.parent for code, place in tree.places.items()} | parents
    order: list[str] = []
    with suppress(CycleError):  # `place_drafts` reports it.
        graph = {code: [parent] if parent else [] for code, parent in parents.items()}
        order = list(TopologicalSorter(graph).static_order())
    depths = _depths(order, parents)
    if (limit := depth_limit(max(depths.values(), default=0))) is None:
        return list(drafts)
    lifted: dict[str, str | None] = {}
    for code in order:
        if depths[code] > limit:
            parent = str(parents[code])
            lifted[code] = lifted.get(parent, parents.get(parent))
    return [_lifted(draft, lifted[draft.code]) if draft.code in lifted else draft for draft in drafts]


def _depths(parents_first: list[str], parents: Mapping[str, str | None]) -> dict[str, int]:
    depths: dict[str, int] = {}
    for code in parents_first:
        parent = parents.get(code)
        depths[code] = depths[parent] + 1 if parent else 0
    return depths


def _lifted(draft: Draft, parent: str | None) -> Draft:
    real = str(draft.parent_code)
    extras = replace(draft.extras, linked_parent=real, broader=(*draft.extras.broader, real)).tidied()
    return replace(draft, parent_code=parent, extras=extras)
