"""A number as its cell shows it, which matters for a code: 1 in the format `000` is 001."""

import re
from decimal import Decimal
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|.', re.S)
_DIGITS = ("0", "#", "?")


class ShownNumber(float):
    """It counts as its value where a number is wanted, and as `shown` where text is."""

    shown: str


def as_shown(value: int | float, number_format: str) -> int | float:
    """The value itself, unless the format pads it, or puts text in or around it."""
    parts = _parts(number_format)
    text = _render(value, *parts) if parts and 0 <= value < 10**15 else None
    if text is None or text == str(value):
        return value
    number = ShownNumber(value)
    number.shown = text
    return number


@lru_cache(maxsize=256)
def _parts(number_format: str) -> tuple[list[str], list[str]] | None:
    """The tokens before and after the decimal point. None for a format of amounts, which is no part of a code."""
    tokens = _TOKEN.findall(number_format)
    if ";" in tokens:
        tokens = tokens[: tokens.index(";")]
    if not set(tokens) & set(_DIGITS) or set(tokens) & set(",%Ee/@"):
        return None
    tokens = [token for token in tokens if token[0] not in "_*["]
    point = tokens.index(".") if "." in tokens else len(tokens)
    return tokens[:point], tokens[point + 1 :]


def _render(value: int | float, before: list[str], after: list[str]) -> str | None:
    """None where the format would round: two codes must not become one."""
    whole, _point, fraction = format(Decimal(str(value)), "f").partition(".")
    digits, decimals = list(whole.lstrip("0")), list(fraction.rstrip("0"))
    first = next((index for index, token in enumerate(before) if token in _DIGITS), None)
    if first is None:
        return None
    left = []
    for index, token in reversed(list(enumerate(before))):
        if token not in _DIGITS:
            left.append(_literal(token))
        elif digits:
            left.append("".join(digits) if index == first else digits.pop())
        elif token == "0":
            left.append("0")
    right = []
    for token in after:
        if token not in _DIGITS:
            right.append(_literal(token))
        elif decimals or token == "0":
            right.append(decimals.pop(0) if decimals else "0")
    if decimals:
        return None
    return ("".join(reversed(left)) + ("." if right else "") + "".join(right)).strip() or None


def _literal(token: str) -> str:
    return token[1:-1] if token.startswith('"') else token.removeprefix("\\")
