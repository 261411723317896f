"""Compares text without regard to case, accents or Unicode form."""

import unicodedata


def fold(text: str) -> str:
    """`fold("Điều phối") == "dieu phoi"`. The letter đ has no decomposition, so it is mapped by hand."""
    letters = unicodedata.normalize("NFKD", text.casefold()).replace("đ", "d")
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())
