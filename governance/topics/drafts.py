"""A topic as it is proposed, and the checks on its text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.text import is_storable
from governance.council.digests import digest
from governance.files import BadFile, Problem
from governance.files.problems import excerpt
from governance.host.models import Node
from governance.host.selectors import catalog
from governance.topics.extras import NO_EXTRAS, Extras

MOST_TOPICS = 50_000
COLUMNS = ("code", "name", "name_en", "parent_code", "description")
LONGEST = {"code": 255, "name": 255, "name_en": 255, "parent_code": 255, "description": 10_000}
# A browser would rewrite a link that has a path segment of dots alone.
CODE = re.compile(r"(?!.*/\.{1,2}(/|$))\w\S*")


@dataclass(frozen=True)
class Draft:
    """`line` numbers the topic within its file or batch."""

    code: str
    name: str
    name_en: str | None = None
    parent_code: str | None = None
    description: str | None = None
    line: int | None = None
    extras: Extras = NO_EXTRAS

    @classmethod
    def of(cls, row: Any) -> "Draft":
        return cls(**{column: getattr(row, column) for column in COLUMNS}, extras=Extras.from_json(row.extras))

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Draft":
        return cls(**{column: stored[column] for column in COLUMNS}, extras=Extras.from_json(stored.get("extras")))

    @classmethod
    def of_node(cls, node: Node) -> "Draft":
        return cls(node.code, node.name, node.name_en, node.parent.code if node.parent else None, node.description)

    @property
    def content(self) -> dict[str, Any]:
        return {column: getattr(self, column) for column in COLUMNS}

    def as_json(self) -> dict[str, Any]:
        extras = self.extras.as_json()
        return self.content | {"extras": extras} if extras else self.content

    @property
    def fingerprint(self) -> str:
        return digest(self.as_json())

    def tidied(self) -> "Draft":
        texts: dict[str, Any] = {
            column: unicodedata.normalize("NFC", text or "").strip() for column, text in self.content.items()
        }
        for column in ("name", "name_en"):
            texts[column] = " ".join(texts[column].split())
        texts |= {column: texts[column] or None for column in COLUMNS[2:]}
        return replace(self, **texts, extras=self.extras.tidied())


class CodeTaken(Problem):
    """Another axis or an entity has the code."""


class TooDeep(Problem):
    """The host allows no topic so deep."""


class BadTopics(BadFile):
    """Topics that cannot be proposed. `problems` gives each one's line, column and cause."""

    def __init__(self, problems: list[Problem]) -> None:
        self.every_problem = sorted(problems, key=lambda problem: problem.line or 0)
        super().__init__(self.every_problem)
        if problems[0].line is None:
            self.args, self.field = (problems[0].cause,), problems[0].column


def longest_texts() -> dict[str, int]:
    """The console's limits, lowered to what this host's columns hold."""
    types = catalog.columns("taxonomy")
    widths = {column: re.search(r"\((\d+)\)", types.get(column, "")) for column in LONGEST}
    return {
        column: min(LONGEST[column], int(width[1])) if width else LONGEST[column] for column, width in widths.items()
    }


def text_problems(draft: Draft, longest: Mapping[str, int], *, new_code: bool = True) -> Iterator[Problem]:
    for column, text in draft.content.items():
        if not text and column in {"code", "name"}:
            yield Problem(draft.line, column, _("A topic needs a code and a name."))
        elif text and not is_storable(text):
            yield Problem(draft.line, column, _("The text has a character that cannot be stored."))
        elif text and len(text) > longest[column]:
            yield Problem(draft.line, column, _("At most %(most)d characters are allowed.") % {"most": longest[column]})
        elif column == "code" and new_code and not (CODE.fullmatch(text) and text.isprintable()):
            cause = _("“%(code)s” is not a code. A code starts with a letter or a digit, and has no spaces.")
            yield Problem(draft.line, column, cause % {"code": excerpt(text)})
    for cause in draft.extras.causes_of_refusal() if draft.extras is not NO_EXTRAS else ():
        yield Problem(draft.line, None, cause)


def too_many() -> Refusal:
    return Refusal(_("One request holds at most %(most)s topics. Split the file.") % {"most": intcomma(MOST_TOPICS)})


def distinct(drafts: Iterable[Draft]) -> dict[str, Draft]:
    """The drafts, tidied and by code. Refuses those that could not even be looked up."""
    given = [draft.tidied() for draft in islice(drafts, MOST_TOPICS + 1)]
    if len(given) > MOST_TOPICS:
        raise too_many()
    found: dict[str, Draft] = {}
    problems = []
    for draft in given:
        if (first := found.setdefault(draft.code, draft)) is not draft and first.as_json() != draft.as_json():
            problems.append(comes_twice(draft.code, draft.line, first.line))
    if problems or not all(draft.code and is_storable(draft.code) for draft in given):
        raise BadTopics([*(p for draft in given for p in text_problems(draft, LONGEST, new_code=False)), *problems])
    return found


def comes_twice(code: str, line: int | None, first_line: int | None) -> Problem:
    cause = _("The code %(code)s comes twice with other values; it is first on line %(line)s.")
    return Problem(line, "code", cause % {"code": excerpt(code, 255), "line": first_line or 1})
