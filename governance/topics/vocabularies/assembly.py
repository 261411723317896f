"""Turns a file's entries into drafts: resolves their references, gives them codes, and merges repeated ones."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from governance.files import FileReport, Problem, Problems
from governance.files.problems import excerpt
from governance.host.models import Term
from governance.topics.drafts import MOST_TOPICS, Draft, comes_twice, too_many
from governance.topics.extras import Extras
from governance.topics.vocabularies import codes, rdf
from governance.topics.vocabularies.entries import Entry, separator_of, split_path, without_brackets

# What databases write for "no parent", unless a topic has such a code.
NO_PARENT = {"0", "-1", "-", "#"}
TEXTS = ("name", "name_en", "description", "uri")


@dataclass
class Vocabulary:
    """`made_codes` were made from names. `outside` are the drafts' references that name no topic of the file."""

    drafts: list[Draft]
    report: FileReport
    made_codes: set[str] = field(default_factory=set)
    outside: set[str] = field(default_factory=set)


class References:
    """Finds the entry that a code, a URI, a name, a path or a dotted full name stands for."""

    def __init__(self, entries: Sequence[Entry], problems: Problems) -> None:
        self.problems = problems
        self.by_key = {key: entry for entry in reversed(entries) for key in (entry.uri, entry.code) if key}
        self.by_name: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if self.by_key.get(entry.code, entry) is entry:
                for name in {entry.name.casefold(), entry.alias.casefold()} - {""}:
                    self.by_name[name].append(entry)
        self.has_codes = any(entry.code and not entry.alias for entry in entries)

    def find(self, text: str, asker: Entry) -> Entry | None:
        text = without_brackets(text)
        if found := self.by_key.get(text):
            return found
        named = [entry for entry in self.by_name.get(text.casefold(), []) if entry is not asker]
        if not named and "://" not in text:
            named = self._at_path(text, asker)
        if len(named) > 1:
            cause = _("Several topics are called “%(name)s”. Give the code or the path of the one that is meant.")
            self.problems.add(Problem(asker.line, None, cause % {"name": excerpt(text)}))
        return next(iter(named), None)

    def _at_path(self, text: str, asker: Entry) -> list[Entry]:
        if separator := separator_of([text], (" > ", "›", "»", "::", " / ")):
            parts = split_path(text, separator)
        elif not self.has_codes:
            parts = [part.strip('"') for part in re.findall(r'"[^"]*"|[^./]+', text)]
        else:
            return []
        named = [entry for entry in self.by_name.get(parts[-1].casefold(), []) if entry is not asker] if parts else []
        # A namesake is told apart by how its own row names its parent, which is the path without its last step.
        start = text[: text.rfind(parts[-1])].rstrip('"./>›»: ') if parts else ""
        exact = [entry for entry in named if start in (*entry.broader, entry.parent and entry.parent.name)]
        roots = [entry for entry in named if not (entry.broader or entry.parent)]
        return exact or (roots if len(parts) == 2 else []) or named


@dataclass
class Relations:
    """Each is an entry of the file, or else the reference as it was written."""

    parents: list[Entry | str] = field(default_factory=list)
    related: list[Entry | str] = field(default_factory=list)
    replaced_by: Entry | str = ""


def assemble(entries: list[Entry], *, prefix: str, report: FileReport, problems: Problems) -> Vocabulary:
    codes.qualify_local(entries, report)
    relations = _relations(entries, References(entries, problems), report)
    for entry in entries:
        entry.parent = next((parent for parent in relations[entry].parents if isinstance(parent, Entry)), None)
    made = codes.fill_in(entries, report)
    groups: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        entry.code = entry.code and prefix + entry.code
        groups[entry.code or entry].append(entry)
    if len(groups) > MOST_TOPICS:
        raise too_many()
    drafts = [_draft(group, relations, problems) for group in groups.values()]
    references = (other for each in relations.values() for other in (*each.parents, *each.related, each.replaced_by))
    outside = {other for other in references if isinstance(other, str) and other}
    return Vocabulary(drafts, report, {entry.code for entry in made}, outside)


def _relations(entries: list[Entry], references: References, report: FileReport) -> dict[Entry, Relations]:
    found = {entry: Relations([entry.parent] if entry.parent else []) for entry in entries}
    for entry in entries:
        for text in entry.broader:
            if (other := references.find(text, entry)) or text not in NO_PARENT:
                found[entry].parents.append(other or without_brackets(text))
        if entry.replaced_by and entry.retired:
            found[entry].replaced_by = references.find(entry.replaced_by, entry) or entry.replaced_by
        elif entry.replaced_by:
            report.note(_("A successor was not read for topics that are not marked as retired."))
    for entry in entries:
        for text in entry.related:
            if (other := references.find(text, entry)) is None:
                found[entry].related.append(without_brackets(text))
            elif other is not entry:
                found[entry].related.append(other)
                found[other].related.append(entry)
        for text in entry.narrower:
            if other := references.find(text, entry):
                found[other].parents.append(entry)
            else:
                entry.terms.append(Term("narrower", without_brackets(text)))
    return found


def _draft(group: list[Entry], relations: dict[Entry, Relations], problems: Problems) -> Draft:
    """Rows that repeat a code add parents, synonyms and links to it. They may not disagree."""
    first = group[0]
    for other in group[1:]:
        if any(getattr(other, name) and getattr(first, name) not in ("", getattr(other, name)) for name in TEXTS):
            problems.add(comes_twice(first.code, other.line, first.line))
        for name in TEXTS:
            setattr(first, name, getattr(first, name) or getattr(other, name))
    # A parent in the file comes before one that is elsewhere.
    parents = sorted((p for entry in group for p in relations[entry].parents), key=lambda p: isinstance(p, str))
    parent, *further = list(dict.fromkeys(map(_code, parents))) or [""]
    extras = Extras(
        uri=None if first.uri.startswith(("_:", rdf.NO_BASE)) else first.uri or None,
        terms=tuple(term for entry in group for term in entry.terms),
        languages=first.languages,
        broader=tuple(further),
        related=tuple(_code(other) for entry in group for other in relations[entry].related),
        retired=any(entry.retired for entry in group),
        replaced_by=_code(relations[first].replaced_by) or None,
    )
    name = first.name or (first.code if extras.retired else "")
    return Draft(first.code, name, first.name_en, parent, first.description, first.line, extras).tidied()


def _code(other: Entry | str) -> str:
    return other if isinstance(other, str) else other.code
