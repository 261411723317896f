"""A topic as a file gives it, before it has a code and before its references are resolved."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from governance.host.models import Term
from governance.host.models.topic_details import DEFINITION, NAME
from governance.topics.drafts import MOST_TOPICS, too_many

# A topic may take several rows, one for each parent or synonym.
MOST_ROWS = 10 * MOST_TOPICS
# The first that a file uses is its separator, so that a name may hold any of the later ones.
SEPARATORS = (" > ", "›", "»", "→", "->", ">", "::", " / ", "\\", " -- ", "|", "/")
# The host's `name` is Vietnamese where there is a choice.
PREFERRED_LANGUAGES = ("vi", "", "en")

T = TypeVar("T")


@dataclass(eq=False, slots=True)
class Entry:
    """`parent` is given by the file's shape. The lists of text refer to other topics by code, URI, name or path.

    An `implied` topic has no row of its own: a path or a level column only mentions it. `alias` is another name
    that rows may refer to it by.
    """

    line: int | None
    code: str = ""
    name: str = ""
    name_en: str = ""
    description: str = ""
    uri: str = ""
    alias: str = ""
    terms: list[Term] = field(default_factory=list)
    languages: dict[str, str] = field(default_factory=dict)
    parent: "Entry | None" = None
    broader: list[str] = field(default_factory=list)
    narrower: list[str] = field(default_factory=list)
    related: list[str] = field(default_factory=list)
    replaced_by: str = ""
    retired: bool = False
    implied: bool = False

    def choose_texts(self) -> None:
        """Fills the empty names and description from the terms, which keep the other languages."""
        names = [term for term in self.terms if term.kind == NAME]
        if not self.name_en and (english := _best([term for term in names if _primary(term) == "en"])):
            self._take("name_en", english)
        if not self.name and (name := _best(names)) and not (self.name_en and _primary(name) not in ("vi", "")):
            self._take("name", name)
        elif not self.name and self.name_en:
            self.name = self.name_en
            self.languages["name"] = self.languages.get("name_en", "en")
        if not self.description:
            if definition := _best([term for term in self.terms if term.kind == DEFINITION]):
                self._take("description", definition)
            elif note := _best([term for term in self.terms if term.kind == "scopeNote"]):
                self.description = note.text

    def _take(self, column: str, term: Term) -> None:
        setattr(self, column, term.text)
        self.terms.remove(term)
        if term.language != ("en" if column == "name_en" else ""):
            self.languages[column] = term.language


def _primary(term: Term) -> str:
    return term.language.partition("-")[0]


def _best(terms: list[Term]) -> Term | None:
    def preference(term: Term) -> tuple[int, str]:
        order = (*PREFERRED_LANGUAGES, _primary(term))
        return order.index(_primary(term)), term.language

    return min(terms, key=preference, default=None)


class Step(NamedTuple):
    """One topic on the way down from a root."""

    code: str
    name: str


class Branches:
    """Makes one entry for each step of the paths that it is given, in whatever order those come."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self._known: dict[tuple[Entry | None, str], int] = {}

    def add(self, entry: Entry, above: Sequence[Step], key: str = "") -> Entry:
        """Puts `entry` below the steps. Later paths call it `key`, or else its name. Returns the entry that stands."""
        for step in above:
            if (known := self._known.get((entry.parent, step.code or step.name))) is None:
                known = self._known[entry.parent, step.code or step.name] = len(self.entries)
                name = step.name or entry.name
                self.entries.append(Entry(entry.line, step.code, name, parent=entry.parent, implied=True))
            entry.parent = self.entries[known]
        known = self._known.setdefault((entry.parent, key or entry.name), len(self.entries))
        if known < len(self.entries) and self.entries[known].implied and not entry.implied:
            # Its children already point to the implied entry, so that one takes this row's values.
            for name in Entry.__slots__:
                setattr(self.entries[known], name, getattr(entry, name))
            return self.entries[known]
        self.entries.append(entry)
        return entry


def separator_of(paths: Iterable[str], candidates: Sequence[str] = SEPARATORS) -> str | None:
    text = "\n".join(paths)
    return next((separator for separator in candidates if separator in text), None)


def split_path(path: str, separator: str | None) -> list[str]:
    return [" ".join(part.split()) for part in (path.split(separator) if separator else [path]) if part.strip()]


def without_brackets(uri: str) -> str:
    return uri[1:-1] if re.fullmatch(r"<[^<>\s]+>", uri) else uri


def limited(rows: Iterable[T]) -> Iterator[T]:
    for count, row in enumerate(rows):
        if count == MOST_ROWS:
            raise too_many()
        yield row
