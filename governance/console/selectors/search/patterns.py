"""Turns typed words into regular expressions that ignore case, accents and Unicode form.

Folding every stored title in SQL would find the same rows several times more slowly.
"""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from governance.core.text import fold

ACCENTS = r"[\u0300-\u036f]*"
# Latin, Greek and Cyrillic, with their extended blocks.
ALPHABETS = (range(0x530), range(0x1E00, 0x2000))


def of_words(text: str) -> list[str]:
    words = dict.fromkeys(unicodedata.normalize("NFC", text).split())
    return [pattern for word in words if (pattern := "".join(map(_of_letter, word)))]


def of_whole(text: str) -> str:
    """For a name followed by its code: either one is the whole of `text`."""
    phrase = r"\s+".join(pattern for word in text.split() for pattern in of_words(word))
    return rf"^\s*{phrase}\s+\S+$|\s{phrase}$"


def _of_letter(letter: str) -> str:
    if not (plain := fold(letter)):
        return f"{re.escape(letter)}?"
    folded = "".join(f"[{re.escape(_variants().get(part, part))}]{ACCENTS}" for part in plain)
    return folded if letter in _variants().get(plain, plain) else f"(?:{re.escape(letter)}|{folded})"


@cache
def _variants() -> dict[str, str]:
    found: dict[str, str] = defaultdict(str)
    for letter in (chr(point) for block in ALPHABETS for point in block):
        if len(plain := fold(letter)) == 1:
            found[plain] += letter
    return dict(found)
