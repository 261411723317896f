"""Names the Windows code page of a file that is not UTF-8, but only where its bytes leave no doubt."""

import re
from collections.abc import Iterable

_LATIN_PAGES = ("cp1250", "cp1252", "cp1258")
_ASCII = bytes(range(128))

# Windows-1258 writes most Vietnamese tones as a separate byte after the vowel.
_TONE = rb"[\xcc\xd2\xde\xec\xf2]"
_MARKED_VOWELS = rb"\xc2\xc3\xca\xd4\xd5\xdd\xe2\xe3\xea\xf4\xf5\xfd"
_VIETNAMESE = re.compile(rb"[A-Za-z][" + _MARKED_VOWELS + rb"]{1,2}" + _TONE)
_STRAY_TONE = re.compile(rb"[^AEIOUYaeiouy" + _MARKED_VOWELS + rb"]" + _TONE)
# Whole words of high bytes are another script; Windows punctuation inside a word is a DOS or Mac letter.
_OTHER_SCRIPT = re.compile(rb"[\xc0-\xff]{6}")
_OTHER_SYSTEM = re.compile(rb"[A-Za-z][\x80-\x91\x93-\xbf][A-Za-z]|[a-z][\x82\x84\x87]")
_LATIN_WORD = re.compile(rb"[A-Za-z][\x80-\xff]|[\x80-\xff][A-Za-z]|[\x80\x85\x91-\x97]")


def evident_code_page(chunks: Iterable[bytes]) -> str | None:
    used: set[int] = set()
    vietnamese = stray_tone = latin = False
    tail = b""
    for chunk in chunks:
        if chunk.isascii():
            tail = chunk[-2:]
            continue
        data, tail = tail + chunk, chunk[-2:]
        holds_utf8 = not data.decode("utf-8", "ignore").isascii()
        if holds_utf8 or _OTHER_SCRIPT.search(data) or _OTHER_SYSTEM.search(data):
            return None
        used.update(chunk.translate(None, _ASCII))
        vietnamese = vietnamese or bool(_VIETNAMESE.search(data))
        stray_tone = stray_tone or bool(_STRAY_TONE.search(data))
        latin = latin or bool(_LATIN_WORD.search(data))
    if vietnamese and not stray_tone:
        return "cp1258"
    readings = {bytes(used).decode(page, "replace") for page in _LATIN_PAGES}
    return "cp1252" if latin and len(readings) == 1 and "\ufffd" not in readings.pop() else None
