"""Column names: how they are spelled, and which must be there."""

import re
from collections.abc import Collection, Iterable
from unicodedata import normalize

from django.utils.translation import gettext as _

from governance.files.formulas import unescape
from governance.files.problems import BadFile, Problem, excerpt

_INVISIBLE = re.compile(r"[\x00\u00ad\u200b-\u200f\u2060\ufeff]")
_GAP = re.compile(r"[\s\-]+")


def normalise(name: str) -> str:
    plain = normalize("NFC", _INVISIBLE.sub("", unescape(name)).lower())
    return ".".join(_GAP.sub("_", part.strip()) for part in plain.split("."))


class Columns:
    def __init__(self, known: Iterable[str], required: Iterable[str]) -> None:
        self.required = tuple(required)
        self.known = frozenset((*known, *self.required))
        self._spellings = {normalise(name).replace("_", ""): name for name in sorted(self.known)}

    def name(self, written: str) -> str:
        """`Node Ref`, `node-ref` and `nodeRef` all give the known column `node_ref`."""
        if written in self.known:
            return written
        name = normalise(written)
        return name if name in self.known else self._spellings.get(name.replace("_", ""), name)

    def missing(self, names: Collection[str]) -> list[str]:
        """A required `provenance` is also met by `provenance.source`."""
        return [
            wanted
            for wanted in self.required
            if wanted not in names and not any(name.startswith(wanted + ".") for name in names)
        ]

    def likeness(self, names: Collection[str]) -> tuple[bool, int]:
        """How much a row looks like the header; the greatest wins."""
        known = sum(name in self.known or name.partition(".")[0] in self.known for name in set(names))
        return not self.missing(names), known

    def check_header(self, line: int, names: list[str]) -> None:
        named = [name for name in names if name]
        found = {"found": excerpt(", ".join(named), 200)}
        problems = [
            Problem(line, name, _("This required column is missing. The header has: %(found)s.") % found)
            for name in self.missing(named)
        ]
        problems += [
            Problem(line, name, _("The header names this column more than once."))
            for name in dict.fromkeys(named)
            if named.count(name) > 1
        ]
        if problems:
            raise BadFile(problems)
