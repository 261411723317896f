"""Ties a file's topics to those that the axis already has, by URI or name where the file's codes do not."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from django.utils.translation import gettext as _

from governance.files import Problem, Problems
from governance.files.problems import excerpt
from governance.files.report import listed
from governance.host.models import Node, Term
from governance.host.selectors import catalog
from governance.registry.models import Axis
from governance.topics.drafts import Draft
from governance.topics.extras import Extras
from governance.topics.models import WAITING, ProposedTopic, State
from governance.topics.selectors import edges, vocabulary
from governance.topics.vocabularies import Vocabulary


class KnownTopics:
    """The axis's official, deprecated and waiting topics."""

    def __init__(self, axis: Axis) -> None:
        nodes = Node.objects.filter(facet__code=axis.facet_code).exclude(status__in=[State.REJECTED, State.WITHDRAWN])
        rows = list(nodes.values_list("pk", "code", "name", "parent_id"))
        codes = {key: code for key, code, _name, _parent in rows}
        waiting = ProposedTopic.objects.filter(axis_code=axis.pk, state__in=WAITING)
        self.topics = {
            code: (name, parent) for code, name, parent in waiting.values_list("code", "name", "parent_code")
        }
        self.topics |= {code: (name, codes.get(parent)) for _key, code, name, parent in rows}
        self.by_uri = {text: code for code, kind, text in vocabulary.other_names(axis) if kind == "uri"}
        self.by_name = defaultdict(list)
        for code, (name, _parent) in self.topics.items():
            self.by_name[name.casefold()].append(code)

    def parent_name(self, code: str) -> str:
        return self.topics.get(self.topics[code][1] or "", ("",))[0].casefold()

    def called(self, text: str, prefix: str) -> str | None:
        """With a prefix, a bare number may belong to another list, so it is not taken as it stands."""
        codes = [prefix + text] if text.isdigit() else [prefix + text, text]
        named = self.by_name.get(text.casefold(), [])
        found = [code for code in codes if code in self.topics] or named[: 1 if len(named) == 1 else 0]
        return self.by_uri.get(text) or next(iter(found), None)


def matched(
    axis: Axis, read: Vocabulary, *, prefix: str = "", edition: bool = False, problems: Problems
) -> list[Draft]:
    drafts = read.drafts
    if any(draft.extras.broader or draft.extras.related for draft in drafts) and not catalog.has_table(edges.TABLE):
        read.report.note(_("Further parents and related topics are not kept: the database has no table for links."))
        drafts = [replace(draft, extras=replace(draft.extras, broader=(), related=())) for draft in drafts]
    if not (read.made_codes or read.outside or any(draft.extras.uri for draft in drafts)):
        return drafts
    known, own = KnownTopics(axis), {draft.code for draft in drafts}
    codes = _same_topics(read, known, edition)
    if codes:
        cause = _("Topics that the axis already has, by URI or by name, keep their codes: %(codes)s.")
        read.report.note(cause % {"codes": listed((f"{new} → {old}" for new, old in codes.items()), most=10)})
    outside = {text: known.called(text, prefix) for text in read.outside - own}
    codes |= {text: code for text, code in outside.items() if code}
    unknown = {text for text, code in outside.items() if not code}
    drafts = [_without_unknown(draft, unknown, problems) for draft in drafts]
    if kept := sorted(unknown - {draft.parent_code for draft in drafts}):
        cause = _("These are in neither the file nor the axis, so references to them are only noted: %(names)s.")
        read.report.note(cause % {"names": listed(kept, most=10, length=120)})
    # A missing parent is reported under its prefixed code, and is never taken for another list's topic.
    codes |= {text: prefix + text for text in unknown if prefix}
    return [_recoded(draft, codes) for draft in drafts]


def _same_topics(read: Vocabulary, known: KnownTopics, edition: bool) -> dict[str, str]:
    """A code that was made from a name says nothing, so the name and the parent's name decide."""
    names = {draft.code: draft.name.casefold() for draft in read.drafts}
    namesakes, found = Counter(names.values()), {}
    for draft in read.drafts:
        same = known.by_uri.get(draft.extras.uri or "")
        if not same and draft.code in read.made_codes and draft.code not in known.topics:
            named = known.by_name.get(names[draft.code], [])
            if not (edition and len(named) == namesakes[names[draft.code]] == 1):
                named = [code for code in named if known.parent_name(code) == names.get(draft.parent_code or "", "")]
            same = named[0] if len(named) == 1 else None
        if same and same not in names:
            found[draft.code] = same
    uses = Counter(found.values())
    return {new: old for new, old in found.items() if uses[old] == 1}


def _without_unknown(draft: Draft, unknown: set[str], problems: Problems) -> Draft:
    """A link to another vocabulary becomes a term. A parent that is no URI must exist."""
    extras, parent = draft.extras, draft.parent_code
    if unknown.isdisjoint([parent, extras.replaced_by, *extras.broader, *extras.related]):
        return draft
    foreign = [text for text in (parent, *extras.broader) if text in unknown and ":" in str(text)]
    for text in unknown.intersection(extras.broader).difference(foreign):
        problems.add(Problem(draft.line, "broader", _("There is no topic %(code)s.") % {"code": excerpt(text)}))
    terms = [Term("broader", str(text)) for text in foreign]
    terms += [Term("related", text) for text in (*extras.related, extras.replaced_by) if text and text in unknown]
    further = [code for code in extras.broader if code not in unknown]
    if parent in foreign:
        parent = further.pop(0) if further else None
    extras = replace(
        extras,
        terms=(*extras.terms, *terms),
        broader=tuple(further),
        related=tuple(code for code in extras.related if code not in unknown),
        replaced_by=None if extras.replaced_by in unknown else extras.replaced_by,
    )
    return replace(draft, parent_code=parent, extras=extras)


def _recoded(draft: Draft, codes: dict[str, str]) -> Draft:
    def each(given: Iterable[str]) -> tuple[str, ...]:
        return tuple(codes.get(code, code) for code in given)

    if not codes:
        return draft
    old: Extras = draft.extras
    successor = codes.get(old.replaced_by or "", old.replaced_by)
    extras = replace(old, broader=each(old.broader), related=each(old.related), replaced_by=successor)
    parent = codes.get(draft.parent_code or "", draft.parent_code)
    return replace(draft, code=codes.get(draft.code, draft.code), parent_code=parent, extras=extras)
