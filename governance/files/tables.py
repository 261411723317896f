"""What CSV files and sheets share: a header somewhere near the top, and rows of cells under it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.formulas import unescape
from governance.files.problems import BadCell, unreadable


@dataclass(slots=True)
class Header:
    line: int
    names: list[str]
    likeness: tuple[bool, int]
    delimiter: str = ""

    def check(self, columns: Columns) -> None:
        if any(self.names[limits.COLUMNS :]):
            raise unreadable(_("The header has more than %(limit)s columns.") % {"limit": limits.COLUMNS}, self.line)
        columns.check_header(self.line, self.names)


def possible_headers(rows: Iterable[tuple[int, list[Any]]], columns: Columns, delimiter: str = "") -> Iterator[Header]:
    for line, cells in rows:
        names = [columns.name(str(cell)) if cell != "" else "" for cell in cells[: 2 * limits.COLUMNS]]
        if any(names):
            yield Header(line, names, columns.likeness(names), delimiter)


def best_header(headers: Iterable[Header]) -> Header | None:
    """The row that names most known columns; of equals, the highest and then the widest."""
    return max(headers, key=lambda header: (header.likeness, -header.line, len(header.names)), default=None)


def is_blank(cells: Iterable[Any]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


class Table:
    def __init__(self, header: Header) -> None:
        self.names = header.names
        self.last_named = max(index for index, name in enumerate(self.names) if name) + 1

    def too_many_cells(self, line: int, count: int) -> BadCell:
        cause = _(
            "The row has %(cells)s cells but the header has %(columns)s. "
            "Name every column, and put quotes around a value that holds the separator."
        )
        return BadCell(line, None, cause % {"cells": count, "columns": self.last_named})

    def values(self, line: int, cells: list[Any]) -> dict[str, Any]:
        """Unnamed columns before the last named one, such as a margin or a row number, are left out."""
        if not is_blank(cells[self.last_named :]):
            raise self.too_many_cells(line, len(cells))
        padded = cells + [""] * (len(self.names) - len(cells))
        return {name: _clean(line, name, cell) for name, cell in zip(self.names, padded, strict=False) if name}


def _clean(line: int, column: str, cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    if "\0" in cell:
        raise BadCell(line, column, _("The text holds a NUL character."))
    return normalize("NFC", unescape(cell))
