"""Rows of a TSV file. Some programs quote its cells as in CSV, and others write quotes as plain text."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator

from governance.files import limits

_OPENS_A_CELL = re.compile(r'(^|\t) *"')


def tab_rows(lines: Iterable[str], number: int, width: int) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line and cells. Quotes are marks only where they are well formed and swallow no row."""
    source = iter(lines)
    ahead: deque[str] = deque()
    while line := ahead.popleft() if ahead else next(source, ""):
        cells = line.rstrip("\r\n").split("\t")
        following: list[str] = []
        if '"' in line and _OPENS_A_CELL.search(line):
            quoted = _as_quoted(line, following, ahead, source)
            if quoted is not None and _is_meant(quoted, cells, following, width):
                cells = quoted
            else:
                ahead.extendleft(reversed(following))
                following = []
        yield number, cells
        number += 1 + len(following)


def _as_quoted(line: str, following: list[str], ahead: deque[str], source: Iterator[str]) -> list[str] | None:
    """The row read with CSV's rules, if they allow it. The further lines that this took are put in `following`."""

    def lines() -> Iterator[str]:
        yield line
        size = len(line)
        while size <= limits.ROW_CHARACTERS and (more := ahead.popleft() if ahead else next(source, "")):
            following.append(more)
            size += len(more)
            yield more

    try:
        return next(csv.reader(lines(), delimiter="\t", skipinitialspace=True, strict=True))
    except csv.Error:
        return None


def _is_meant(quoted: list[str], plain: list[str], following: list[str], width: int) -> bool:
    if not following:
        return len(quoted) == len(plain) or len(plain) != width
    if width == 1 or any(quoted[width:]):
        return False
    return not all(_is_like_a_row(line) for line in following if line.strip())


def _is_like_a_row(line: str) -> bool:
    """It has a value and then a tab, before any closing quote."""
    return "\t" in line.replace('""', "").partition('"')[0].lstrip()
