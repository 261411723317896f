"""Numbers as people and spreadsheets write them."""

import re
from decimal import Decimal

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[., '’])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d+)?", re.ASCII)
_TYPOGRAPHY = str.maketrans("\u2212\u00a0\u202f\u2009０１２３４５６７８９．，－％", "-   0123456789.,-%")


def readings(text: str, *, decimal_comma: bool) -> list[Decimal]:
    """What the text can mean: nothing, one number, or two where a mark may also group thousands ("1,234")."""
    if len(text) > 400:
        return []
    if not text.isascii():
        text = text.translate(_TYPOGRAPHY)
    exponent = 0
    if text.endswith("%"):
        text, exponent = text[:-1].rstrip(), -2
    found = []
    if _PLAIN.fullmatch(text):
        found.append(Decimal(text.replace(",", ".")))
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (found and grouped["mark"] == ("," if decimal_comma else ".")):
        found.append(Decimal(text.replace(grouped["mark"], "").replace(",", ".")))
    return [number.scaleb(exponent) for number in found] if exponent else found
