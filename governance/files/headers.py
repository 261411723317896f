"""Finds the header among the first rows of a CSV file or a sheet."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from governance.files import limits
from governance.files.columns import Columns, tidy

_NUMBER = re.compile(r"[\d.,:/ +-]+")


@dataclass(frozen=True)
class Header:
    """A row that may be the header. Under `no_header` it is the first row of data, and its `cells` are made up."""

    line: int
    cells: list[str]
    likeness: tuple[bool, int]
    delimiter: str = ""
    above: Sequence["Header"] = field(default=(), repr=False)
    below: Sequence["Header"] = field(default=(), repr=False)

    @property
    def filled(self) -> list[int]:
        return [index for index, cell in enumerate(self.cells) if cell]

    @property
    def regularity(self) -> int:
        """How many of the rows below it are as wide, which tells the right separator where no name is known."""
        width = len(self.cells)
        return 1 + sum(len(row.cells) == width for row in self.below) if width > 1 else 0


def find_header(rows: Iterable[tuple[int, list[Any]]], columns: Columns, delimiter: str = "") -> Header | None:
    texts = ((line, [tidy(str(cell)) for cell in cells[: 2 * limits.COLUMNS]]) for line, cells in rows)
    found = [Header(line, cells, columns.likeness(cells), delimiter) for line, cells in texts if any(cells)]
    if not found:
        return None
    if columns.options.no_header:
        width = max(len(row.cells) for row in found)
        numbers = [str(number) for number in range(1, width + 1)]
        return Header(found[0].line, numbers, columns.likeness(numbers), delimiter, below=found)
    index = _position(found, columns)
    header = replace(found[index], above=found[:index], below=found[index + 1 :])
    return _with_names_from_above(header, columns)


def _position(rows: list[Header], columns: Columns) -> int:
    """The row that names most known columns, unless that is a row of data which happens to hold such words."""
    best = max(range(len(rows)), key=lambda index: (rows[index].likeness, -index))
    complete, known = rows[best].likeness
    if not known or (not complete and len(rows[best].filled) == 1):
        usual = Counter(len(row.filled) for row in rows).most_common(1)[0][0]
        return next(index for index, row in enumerate(rows) if 2 * len(row.filled) > usual)
    # The table begins with the first of the full rows that lie directly above.
    start = best
    while (
        start and rows[start - 1].line >= rows[start].line - 1 and rows[start - 1].filled[-1] >= rows[best].filled[-1]
    ):
        start -= 1
    first = next((index for index in range(start, best) if _could_head(rows[index], rows[best])), None)
    if first is None:
        return best
    if rows[first].likeness[0] and rows[first].likeness[1]:
        return first
    # One row above is a row of captions. Above a row of known names only, they are facts about the file.
    only_known = all(columns.knows(cell) for cell in rows[best].cells if cell)
    return best if best - first == 1 or only_known else first


def _could_head(row: Header, data: Header) -> bool:
    """It names every column of the data, but perhaps an index in the first, and no name is a number."""
    named = {0, *row.filled}
    return named.issuperset(data.filled) and not any(_NUMBER.fullmatch(cell) for cell in row.cells)


def _with_names_from_above(header: Header, columns: Columns) -> Header:
    """In a header of two rows, a column may be named in the upper one only."""
    upper = header.above[-1] if header.above else None
    if upper is None or upper.line != header.line - 1 or len(upper.filled) < 2:
        return header
    width = max(len(header.cells), upper.filled[-1] + 1) if not header.delimiter else len(header.cells)
    own, more = (row.cells + [""] * width for row in (header, upper))
    cells = [own[index] or (more[index] if more[index] not in own else "") for index in range(width)]
    return replace(header, cells=cells, likeness=columns.likeness(cells))
