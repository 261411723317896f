"""Decides which field each column of a file is."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from unicodedata import normalize

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.text import fold
from governance.files.formulas import unescape
from governance.files.layouts import Layout, ReadOptions
from governance.files.problems import Problem, excerpt
from governance.files.report import FileReport

_INVISIBLE = re.compile(r"[\x00\u00ad\u200b-\u200f\u2060\ufeff]")
_GAP = re.compile(r"[\s\-]+")
_REMARK = re.compile(r"\((required|optional|bat buoc|tuy chon)\)")
# Where tools put a row's own values, as in Label Studio's `data.text`.
_CONTAINERS = ("data", "meta", "metadata", "fields", "attributes", "properties", "_source", "row")
_NESTED_RANK = 0.5


def normalise(name: str) -> str:
    plain = normalize("NFC", _INVISIBLE.sub("", unescape(name)).lower())
    return ".".join(_GAP.sub("_", part.strip()) for part in plain.split("."))


def tidy(header: str) -> str:
    return " ".join(normalize("NFC", _INVISIBLE.sub("", header)).split())


def header_key(header: str) -> str:
    """`Node Ref`, `node-ref`, `nodeRef` and `node_ref*` are all one spelling."""
    return re.sub(r"[\W_]+", "", _REMARK.sub("", fold(header[:200])))


@dataclass
class Plan:
    """How to read the rows under one list of headers. `names` has a key for each header, and "" for an unread one."""

    headers: Sequence[str]
    names: list[str]
    repeated: list[str] = field(default_factory=list)
    # A field, with the key and the header of a column that it falls back on.
    fallbacks: list[tuple[str, str, str]] = field(default_factory=list)
    # A field, with the field whose column it shares.
    copies: list[tuple[str, str]] = field(default_factory=list)

    @property
    def fields(self) -> set[str]:
        return {name for name in self.names if name} | {name for name, _source in self.copies}

    def finish(self, values: dict[str, Any], report: FileReport) -> dict[str, Any]:
        values.pop("", None)
        for name, key, header in self.fallbacks:
            other = values.pop(key, None)
            if _is_empty(values.get(name)):
                values[name] = other
            elif not _is_empty(other) and other != values[name]:
                report.skip(header)
        for name, source in self.copies:
            values[name] = values[source]
        return values


class Columns:
    """With `keep_unknown`, a column that is no field is read too, under its normalised header."""

    def __init__(self, layout: Layout, options: ReadOptions, report: FileReport, *, keep_unknown: bool = False) -> None:
        self.layout, self.options, self.report, self.keep_unknown = layout, options, report, keep_unknown
        self.required = [(entry,) if isinstance(entry, str) else entry for entry in layout.required]
        self._fallback = {each.name: each.fallback for each in layout.fields}
        self._meanings: dict[str, tuple[str, float]] = {header_key(each.name): (each.name, 0) for each in layout.fields}
        for each in layout.fields:
            for rank, header in enumerate(each.headers, 1):
                self._meanings.setdefault(header_key(header), (each.name, rank))
        self.meaning = lru_cache(maxsize=4096)(self._meaning)
        self.chosen = {
            self._field_called(name): list(filter(None, [headers] if isinstance(headers, str) else headers))
            for name, headers in options.columns.items()
        }
        self._chosen_spellings = {header_key(header) for headers in self.chosen.values() for header in headers} - {""}

    def _meaning(self, header: str) -> tuple[str, float] | None:
        """The field that the header stands for, and its rank among that field's headers."""
        if found := self._meanings.get(header_key(header)):
            return found
        if self.layout.other and (name := self.layout.other(header)):
            return name, 0
        container, _dot, inner = header.partition(".")
        if container.lower() in _CONTAINERS and (found := self._meanings.get(header_key(inner))):
            return found[0], found[1] + _NESTED_RANK
        return None

    def _field_called(self, name: str) -> str:
        if found := self.meaning(name):
            return found[0]
        cause = _("There is no field “%(name)s”. The fields are: %(fields)s.")
        fields = ", ".join(each.name for each in self.layout.fields)
        raise Refusal(cause % {"name": excerpt(name), "fields": fields})

    def knows(self, header: str) -> bool:
        return bool(header) and (self.meaning(header) is not None or header_key(header) in self._chosen_spellings)

    def plan(self, headers: Sequence[str]) -> Plan:
        plan = Plan(headers, [""] * len(headers))
        for name, ranked in self._contenders(headers).items():
            (best, first), *others = sorted(ranked)
            if plan.names[first]:
                plan.copies.append((name, plan.names[first]))
            else:
                plan.names[first] = name
            for rank, index in others:
                if rank == best:
                    plan.repeated.append(name)
                elif self._may_fall_back(name, headers[index]) and not plan.names[index]:
                    plan.names[index] = key = f"{name} {index}"
                    plan.fallbacks.append((name, key, headers[index]))
        return plan

    def _may_fall_back(self, name: str, header: str) -> bool:
        allowed = self._fallback.get(name, False)
        return allowed if isinstance(allowed, bool) else header_key(header) in map(header_key, allowed)

    def _contenders(self, headers: Sequence[str]) -> dict[str, list[tuple[float, int]]]:
        """For each field, the rank and position of each column that could fill it."""
        found: dict[str, list[tuple[float, int]]] = defaultdict(list)
        taken = set()
        for name, wanted in self.chosen.items():
            for rank, header in enumerate(wanted):
                for index in _positions(header, headers):
                    found[name].append((rank, index))
                    taken.add(index)
        for index, header in enumerate(headers):
            if not header or index in taken or header in self.options.skipped:
                continue
            meaning = self.meaning(header) or ((normalise(header), 0) if self.keep_unknown else None)
            if meaning and meaning[0] not in self.chosen:
                found[meaning[0]].append((meaning[1], index))
        return found

    def missing(self, fields: Collection[str]) -> list[str]:
        """A required `provenance` is also met by `provenance.source`."""
        present = {*fields, *(name.partition(".")[0] for name in fields)}
        return [group[0] for group in self.required if present.isdisjoint(group)]

    def likeness(self, headers: Sequence[str]) -> tuple[bool, int]:
        """Whether these would give every required field, and how many of them are known."""
        known = [header for header in headers if self.knows(header)]
        return not self.missing(self.plan(known).fields), len(set(known))

    def publish(self, plan: Plan) -> None:
        for header, key in zip(plan.headers, plan.names, strict=True):
            if key:
                self.report.read(header, next((name for name, other, _header in plan.fallbacks if other == key), key))
            elif header:
                self.report.offer(header)
                self.report.skip(header)

    def unmet_choices(self, line: int | None) -> list[Problem]:
        """A problem for each header that was asked for, and that the file has not shown."""
        seen = list(self.report.headers)
        cause = _("The file has no column “%(header)s”. It has: %(found)s.")
        return [
            Problem(line, name, cause % {"header": excerpt(header), "found": excerpt(", ".join(seen), 200)})
            for name, wanted in self.chosen.items()
            for header in wanted
            if not _positions(header, seen)
        ]


def how_to_name(name: str) -> str:
    return _("If it has another name, choose its column, or give --column %(field)s=HEADER.") % {"field": name}


def _positions(wanted: str, headers: Sequence[str]) -> list[int]:
    exact = [index for index, header in enumerate(headers) if header == tidy(wanted)]
    return exact or [
        index for index, header in enumerate(headers) if header_key(header) == (header_key(wanted) or None)
    ]


def _is_empty(value: Any) -> bool:
    return value is None or value in ([], {}) or (isinstance(value, str) and not value.strip())
