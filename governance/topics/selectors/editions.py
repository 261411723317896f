"""Compares a new edition of a vocabulary with the topics that its axis has."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from governance.files import Problem
from governance.files.problems import excerpt
from governance.registry.models import Axis
from governance.topics.drafts import BadTopics, Draft, longest_texts, text_problems
from governance.topics.models import WAITING, ProposedTopic, State
from governance.topics.revisions import Effect, Revision
from governance.topics.selectors import edges, placement, stored
from governance.topics.selectors.hierarchy import Place, TopicTree

OPTIONAL_COLUMNS = ("name_en", "parent_code", "description")


def compare(axis: Axis, drafts: Mapping[str, Draft], prefix: str = "") -> list[Revision]:
    """Every topic that would change. An official topic with this prefix that the edition lacks is retired."""
    existing, edition = stored.drafts(axis), Edition(drafts.values())
    revisions = [Revision(existing.get(code), edition.over(existing.get(code), new)) for code, new in drafts.items()]
    revisions += [
        Revision(old, edition.without(old))
        for code, old in existing.items()
        if code not in drafts and code.startswith(prefix) and not old.extras.retired
    ]
    revisions = [revision for revision in revisions if revision.effects]
    revisions.sort(key=lambda revision: Effect.values.index(revision.effects[0]))
    problems = list(_parents_outside(drafts, prefix))
    try:
        place(axis, revisions)
    except BadTopics as error:
        reported = {(problem.line, problem.column) for problem in error.every_problem}
        problems = [*error.every_problem, *(p for p in problems if (p.line, p.column) not in reported)]
    if problems:
        raise BadTopics(problems)
    return revisions


class Edition:
    """What no topic of the file has, such as a description or a parent, the edition leaves as it is."""

    def __init__(self, drafts: Collection[Draft]) -> None:
        self.columns = {column for column in OPTIONAL_COLUMNS if any(getattr(draft, column) for draft in drafts)}
        self.extras = {name for draft in drafts for name in draft.extras.as_json()}
        self.kinds = {term.kind for draft in drafts for term in draft.extras.terms}
        if self.extras & {"broader", "linked_parent"} or "parent_code" in self.columns:
            self.columns.add("parent_code")
            self.extras |= {"broader", "linked_parent"} if any(draft.extras.uri for draft in drafts) else set()
        by_hand = [link for link in edges.every() if not stored.is_imported(link)]
        self.linked_by_hand = dict(zip(("broader", "related"), stored.linked(by_hand), strict=True))

    def over(self, old: Draft | None, new: Draft) -> Draft:
        if old is None:
            return new
        if old.parent_code in new.extras.broader and new.parent_code and not new.extras.linked_parent:
            # A file does not say which of several parents is the main one, so the present one stays.
            others = {*new.extras.broader, new.parent_code} - {old.parent_code}
            new = replace(new, parent_code=old.parent_code, extras=replace(new.extras, broader=tuple(others)))
        kept: dict[str, Any] = {
            name: getattr(old.extras, name)
            for name in ("broader", "related", "linked_parent")
            if name not in self.extras
        }
        extras = replace(
            new.extras,
            uri=new.extras.uri or old.extras.uri,
            terms=(*new.extras.terms, *(term for term in old.extras.terms if term.kind not in self.kinds)),
            languages={**old.extras.languages, **new.extras.languages},
            replaced_by=(new.extras.replaced_by or old.extras.replaced_by) if new.extras.retired else None,
            **kept,
        )
        columns = {column: getattr(old, column) for column in OPTIONAL_COLUMNS if column not in self.columns}
        return self._with_links_by_hand(replace(new, extras=extras, **columns))

    def without(self, old: Draft) -> Draft:
        extras = replace(old.extras, retired=True, related=() if "related" in self.extras else old.extras.related)
        return self._with_links_by_hand(replace(old, extras=extras))

    def _with_links_by_hand(self, draft: Draft) -> Draft:
        links: dict[str, Any] = {
            name: (*getattr(draft.extras, name), *by_topic.get(draft.code, ()))
            for name, by_topic in self.linked_by_hand.items()
        }
        return replace(draft, extras=replace(draft.extras, **links).tidied())


def place(axis: Axis, revisions: Sequence[Revision]) -> list[Place]:
    """Where the added and moved topics would stand. Raises `BadTopics` unless all can."""
    added = [revision.after for revision in revisions if revision.before is None]
    changed = [revision for revision in revisions if revision.before]
    moved = [r.after for r in changed if r.before and _above(r.before) != _above(r.after)]
    tree = TopicTree()
    parents = {draft.parent_code for draft in (*added, *moved)}
    tree.load([*parents, *(draft.code for draft in moved)])
    # The edition itself says which of the axis's topics are retired, and may keep a topic under one.
    for code in parents:
        if code and (parent := tree.places.get(code)) and parent.status == State.DEPRECATED:
            parent.status = State.ACTIVE
    for draft in moved:
        tree.broader.pop(draft.code, None)
    longest = longest_texts()
    problems = [problem for r in changed for problem in text_problems(r.after, longest, new_code=False)]
    problems += _waiting(axis, added)
    try:
        placed = placement.place_drafts(axis, added, tree, now=True, moved=moved)
    except BadTopics as error:
        raise BadTopics([*problems, *error.every_problem]) from None
    if problems:
        raise BadTopics(problems)
    return placed


def _above(draft: Draft) -> tuple[str | None, tuple[str, ...]]:
    return draft.parent_code, draft.extras.broader


def _waiting(axis: Axis, added: Sequence[Draft]) -> list[Problem]:
    lines = {draft.code: draft.line for draft in added}
    waiting = ProposedTopic.objects.filter(axis_code=axis.pk, code__in=lines, state__in=WAITING)
    cause = _("Topic %(code)s waits in the topic queue. Decide it first.")
    return [Problem(lines[code], "code", cause % {"code": code}) for code in waiting.values_list("code", flat=True)]


def _parents_outside(drafts: Mapping[str, Draft], prefix: str) -> Iterator[Problem]:
    cause = _("The parent %(code)s is not in the file. An edition lists every topic that stays.")
    for draft in drafts.values():
        if draft.parent_code and draft.parent_code not in drafts and draft.parent_code.startswith(prefix):
            yield Problem(draft.line, "parent_code", cause % {"code": excerpt(draft.parent_code, 255)})
