"""Parses one JSON text into values that PostgreSQL can store: NFC, finite, shallow, with no NUL or repeated key."""

import json
import math
import re
from typing import Any
from unicodedata import is_normalized, normalize

import orjson
from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.problems import BadCell, excerpt

_SURROGATE = re.compile(r"[\ud800-\udfff]")


class _Pairs(list[tuple[str, Any]]):
    """An object as it was written, repeated keys included."""


def parse_json(text: str, line: int, column: str | None = None) -> Any:
    try:
        value = orjson.loads(text)
        written = orjson.dumps(value)
    except (orjson.JSONDecodeError, orjson.JSONEncodeError):
        return _parse_slowly(text, line, column)
    # Writing the value back is far cheaper than walking it: escapes are resolved, and a lost key shows as lost quotes.
    plain = written.decode() if "\\" in text else text
    if (
        written.count(b'"') == text.count('"')
        and written.count(b"{") + written.count(b"[") <= limits.NESTING
        and (plain is text or "\\u0000" not in plain)
        and is_normalized("NFC", plain)
    ):
        return value
    return _parse_slowly(text, line, column)


def too_deep() -> str:
    return _("The JSON is nested more than %(limit)s levels deep.") % {"limit": limits.NESTING}


def invalid(error: json.JSONDecodeError) -> str:
    near = error.doc[max(0, error.pos - 20) : error.pos + 20].strip()
    parts = {"near": excerpt(near), "error": error.msg.removesuffix(" at").removesuffix(" starting")}
    return _("This is not valid JSON near “%(near)s”: %(error)s.") % parts


def _parse_slowly(text: str, line: int, column: str | None) -> Any:
    try:
        value = json.loads(text, object_pairs_hook=_Pairs, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        raise BadCell(line, column, invalid(error)) from None
    except RecursionError:
        raise BadCell(line, column, too_deep()) from None
    return _clean(value, line, column, 1)


def _whole_number(digits: str) -> int | float:
    """As orjson reads it, so that a value does not depend on which parser met it."""
    return number if len(digits) <= 20 and -(2**63) <= (number := int(digits)) < 2**64 else float(digits)


def _clean(value: Any, line: int, column: str | None, depth: int) -> Any:
    if isinstance(value, str):
        if "\0" in value:
            raise BadCell(line, column, _("The text holds a NUL character."))
        if half := _SURROGATE.search(value):
            cause = _("The text holds half of a character (the lone surrogate %(code)s).")
            raise BadCell(line, column, cause % {"code": excerpt(half[0])})
        return normalize("NFC", value)
    if isinstance(value, float) and not math.isfinite(value):
        raise BadCell(line, column, _("NaN, Infinity and numbers too large to hold are not allowed."))
    if not isinstance(value, list):
        return value
    if depth > limits.NESTING:
        raise BadCell(line, column, too_deep())
    if not isinstance(value, _Pairs):
        return [_clean(item, line, column, depth + 1) for item in value]
    cleaned = {}
    for written, item in value:
        key = _clean(written, line, column, depth)
        if key in cleaned:
            raise BadCell(line, column or key, _("The key “%(key)s” is given more than once.") % {"key": excerpt(key)})
        cleaned[key] = _clean(item, line, column or key, depth + 1)
    return cleaned
