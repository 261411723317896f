"""Orders names as their reader expects. The twin of the database's `governance.sort_key`."""

import re
import unicodedata

from django.utils.translation import get_language

_MARK = re.compile(r"[\u0300-\u036f]")
_NUMBER = re.compile(r"[0-9]+")
# The breve, the stroke of đ, the circumflex and the horn become signs that follow z, so that a < ă < â < b.
_VIETNAMESE_LETTERS = str.maketrans("\u0306\u0335\u0302\u031b", "{{|}")
_TONES_IN_ORDER = str.maketrans("\u0309\u0303\u0301", "\u0301\u0303\u0309")


def reads_english() -> bool:
    return (get_language() or "en").startswith("en")


def sort_key(text: str, *, english: bool) -> str:
    """Puts "Điều 2" before "Điều 10", and in Vietnamese a ă â … d đ. Other marks only break ties."""
    marked = unicodedata.normalize("NFKD", text).lower().replace("đ", "d\u0335")
    letters = _MARK.sub("", marked if english else marked.translate(_VIETNAMESE_LETTERS))
    letters = _NUMBER.sub(lambda number: number[0].lstrip("0").zfill(12), letters)
    return f"{letters[:200]}\x01{marked.translate(_TONES_IN_ORDER)[:100]}"
