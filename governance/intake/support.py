"""Reads what supports a proposal, its provenance and evidence, from JSON or from plain columns."""

import ast
import json
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from governance.files import BadCell, Record, cells
from governance.files.json_values import parse_json

PROVENANCE_KEYS = ("source", "source_authority", "extraction_method", "resolved_by", "ts")
EVIDENCE_KEYS = ("kind", "ref", "weight")

# Plain columns, each with the key that it fills. Any `provenance.x` or `evidence.x` fills `x` as well.
PLAIN = {
    "provenance": {name: key for key in PROVENANCE_KEYS for name in (key, f"provenance_{key}")},
    "evidence": {f"evidence_{key}": key for key in EVIDENCE_KEYS},
}
# How databases and data frames write a missing value. Such a cell must not pass for provenance.
MISSING = frozenset({"null", "none", "nan", "n/a", "na", "#n/a", "<na>", "\\n", "-"})
_MEANT_AS_JSON = {
    "provenance": re.compile(r"""\[?\s*\{|\[\s*["']"""),
    # Evidence quotes any text, so only what is shaped like JSON from end to end is taken for it.
    "evidence": re.compile(r"""(\[?\s*\{\s*["']\w+["']\s*:.*[}\]]|\[\s*["'].*["']\s*\])\Z""", re.S),
}
_LONGEST_PYTHON_TEXT = 100_000


def is_missing(value: Any) -> bool:
    return isinstance(value, str) and value.strip().lower() in MISSING


def text_evidence(text: str) -> list[dict[str, str]]:
    return [{"kind": "text", "ref": text}]


def as_structure(record: Record, column: str) -> Any:
    """The list or object in a cell, written as JSON or as Python prints it, which data frames do. Otherwise None."""
    text = record.values[column].strip()
    if not text.startswith(("[", "{", "(")):
        return None
    with suppress(BadCell):
        return cells.json(record, column)
    if len(text) > _LONGEST_PYTHON_TEXT:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            value = ast.literal_eval(text)
        return parse_json(json.dumps(value), record.line, column) if isinstance(value, dict | list | tuple) else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError, BadCell):
        return None


def provenance(record: Record) -> Any:
    """Plain text names the source."""
    given = _cell(record, "provenance", lambda text: {"source": text})
    parts = _parts(record, "provenance")
    if not parts:
        return given
    merged = {} if given is None else given
    for key, (column, value) in parts.items():
        if not isinstance(merged, dict) or merged.setdefault(key, value) != value:
            raise _given_twice(record, column, "provenance")
    return merged


def evidence(record: Record) -> Any:
    """Plain text, or plain columns, make one piece of evidence."""
    given = _cell(record, "evidence", text_evidence)
    parts = _parts(record, "evidence")
    if not parts:
        return given
    if given:
        raise _given_twice(record, next(iter(parts.values()))[0], "evidence")
    piece: dict[str, Any] = {"kind": "text"} | {key: value for key, (_column, value) in parts.items()}
    if "weight" in parts:
        piece["weight"] = float(cells.decimal(record, parts["weight"][0], minimum=-1000, maximum=999) or 0)
    return [piece]


def _cell(record: Record, column: str, from_text: Callable[[str], Any]) -> Any:
    value = record.values.get(column)
    if value is None or isinstance(value, dict | list):
        return value
    if isinstance(value, bool):
        raise BadCell(record.line, column, _("True or false is not enough. Give text, or JSON."))
    text = cells.text(record, column)
    if text is None or text.lower() in MISSING:
        return None
    if text[0] in '{["':
        try:
            return cells.json(record, column)
        except BadCell:
            if (printed := as_structure(record, column)) is not None:
                return printed
            if _MEANT_AS_JSON[column].match(text):
                raise
    return from_text(text)


def _parts(record: Record, whole: str) -> dict[str, tuple[str, Any]]:
    """The filled plain columns of `whole`: for each key, its column and value."""
    parts: dict[str, tuple[str, Any]] = {}
    for column, key in _plain_columns(whole, tuple(record.values)):
        value = record.values[column]
        if not isinstance(value, dict | list):
            value = cells.text(record, column)
            if value is None or value.lower() in MISSING:
                continue
        first, earlier = parts.setdefault(key, (column, value))
        if earlier != value:
            raise _given_twice(record, column, first)
    return parts


@lru_cache(maxsize=32)
def _plain_columns(whole: str, columns: tuple[str, ...]) -> list[tuple[str, str]]:
    prefix = f"{whole}."
    return [
        (column, PLAIN[whole].get(column) or column.removeprefix(prefix))
        for column in columns
        if column in PLAIN[whole] or column.startswith(prefix)
    ]


def _given_twice(record: Record, column: str, other: str) -> BadCell:
    return BadCell(record.line, column, _("Column %(other)s gives another value. Keep one.") % {"other": other})
