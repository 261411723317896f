"""Compares text, and says what PostgreSQL can make of it."""

import re
import unicodedata

_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")


def fold(text: str) -> str:
    """Drops case, accents and Unicode form: `fold("Điều phối") == "dieu phoi"`."""
    # The letter đ has no decomposition, so it is mapped by hand.
    letters = unicodedata.normalize("NFKD", text.casefold()).replace("đ", "d")
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def name_key(name: str) -> str:
    """What two spellings of one name share. To compare with a column, use `core.lookups.same_name`."""
    return unicodedata.normalize("NFKD", name).strip().casefold()


def spelling(text: str) -> str:
    """Drops case, spacing and Unicode form, and keeps the accents: `Bán` and `Bàn` are different names."""
    return " ".join(unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).casefold()).split())


def code_from(name: str, longest: int) -> str:
    """The name's words in capitals without accents, joined by hyphens. It is empty if the name has no words."""
    return "-".join(re.findall(r"[^\W_]+", fold(name)))[:longest].strip("-").upper()


def is_storable(text: str) -> bool:
    """PostgreSQL holds no NUL and no lone surrogate, even in a comparison."""
    return not _UNSTORABLE.search(text)


def made_storable(text: str) -> str:
    return _UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)


def as_number(text: str) -> int | None:
    """The whole number that `text` spells in plain digits, if a bigint can hold it."""
    return int(text) if re.fullmatch("[0-9]{1,18}", text) else None
