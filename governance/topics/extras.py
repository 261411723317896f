"""What a vocabulary says of a topic beyond its code, names, parent and description."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.text import is_storable
from governance.host.models import Term
from governance.host.models.topic_details import DEFINITION, HIDDEN, NAME, SYNONYM

MOST_TERMS = 1000
LONGEST_TERM = 10_000
LONGEST_URI_BYTES = 2000

LABELS = (NAME, SYNONYM, HIDDEN)
NOTES = (DEFINITION, "scopeNote", "note", "example", "historyNote", "editorialNote", "changeNote")
NOTATION = "notation"
# The text of these is the URI of a concept in another vocabulary.
OUTSIDE_LINKS = (
    *("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch"),
    *("broader", "narrower", "related"),
)
KINDS = (*LABELS, *NOTES, NOTATION, *OUTSIDE_LINKS)
HEADINGS = {
    NAME: gettext_lazy("Further names"),
    SYNONYM: gettext_lazy("Synonyms"),
    HIDDEN: gettext_lazy("Also found by"),
    NOTATION: gettext_lazy("Notation"),
    **dict.fromkeys(NOTES, gettext_lazy("Definitions and notes")),
    **dict.fromkeys(OUTSIDE_LINKS, gettext_lazy("In other vocabularies")),
}


@dataclass(frozen=True)
class Extras:
    """`broader` are the codes of further parents. The other fields are those of `TopicDetail` and of `taxonomy`."""

    uri: str | None = None
    terms: tuple[Term, ...] = ()
    languages: Mapping[str, str] = field(default_factory=dict, hash=False)
    linked_parent: str | None = None
    broader: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    retired: bool = False
    replaced_by: str | None = None

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> "Extras":
        if not stored:
            return NO_EXTRAS
        lists: dict[str, Any] = {name: tuple(stored.get(name, ())) for name in ("broader", "related")}
        return cls(**{**stored, **lists, "terms": tuple(Term(*term) for term in stored.get("terms", ()))})

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value}

    @property
    def synonyms(self) -> list[str]:
        return list(dict.fromkeys(term.text for term in self.terms if term.kind == SYNONYM))

    def tidied(self) -> "Extras":
        """In one order and with nothing twice, so that the same content compares equal."""
        if self == NO_EXTRAS:
            return NO_EXTRAS
        terms = {Term(kind, _tidy(kind, text), language.lower()) for kind, text, language in self.terms}
        return replace(
            self,
            terms=tuple(sorted(term for term in terms if term.text)),
            broader=tuple(sorted(set(self.broader))),
            related=tuple(sorted(set(self.related))),
        )

    def adds_to(self, stored: "Extras") -> bool:
        """Whether this says anything that `stored` does not."""
        lists = ("terms", "broader", "related")
        return any(set(getattr(self, name)) - set(getattr(stored, name)) for name in lists) or any(
            getattr(self, name) and getattr(self, name) != getattr(stored, name)
            for name in ("uri", "retired", "replaced_by")
        )

    def causes_of_refusal(self) -> Iterator[str]:
        texts = [self.uri or "", self.replaced_by or "", *self.broader, *self.related]
        if not all(map(is_storable, [*texts, *(part for term in self.terms for part in term)])):
            yield _("The text has a character that cannot be stored.")
        elif len((self.uri or "").encode()) > LONGEST_URI_BYTES:
            yield _("A URI has at most %(most)d bytes.") % {"most": LONGEST_URI_BYTES}
        if len(self.terms) > MOST_TERMS:
            yield _("A topic has at most %(most)d synonyms, further names and notes.") % {"most": MOST_TERMS}
        if any(len(term.text) > LONGEST_TERM for term in self.terms):
            yield _("A synonym or a note has at most %(most)d characters.") % {"most": LONGEST_TERM}


NO_EXTRAS = Extras()


def _tidy(kind: str, text: str) -> str:
    text = unicodedata.normalize("NFC", text).strip()
    return " ".join(text.split()) if kind in LABELS else text


def by_heading(terms: tuple[Term, ...]) -> dict[str, list[Term]]:
    found: dict[str, list[Term]] = {}
    for kind, heading in HEADINGS.items():
        if of_kind := [term for term in terms if term.kind == kind]:
            found.setdefault(str(heading), []).extend(of_kind)
    return found
