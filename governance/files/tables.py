"""What CSV files and sheets share: rows of cells under a header."""

from collections.abc import Iterable
from typing import Any
from unicodedata import normalize

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns, how_to_name
from governance.files.formulas import unescape
from governance.files.headers import Header
from governance.files.problems import BadCell, BadFile, Problem, excerpt, unreadable
from governance.files.report import Lines, listed

# How databases write a missing value into a flat file.
NULLS = frozenset({"NULL", "null", "\\N"})


def is_blank(cells: Iterable[Any]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


class Table:
    """Checks the header, and then turns rows of cells into values by field.

    Past the first `width` cells, a value means that the row has shifted. With `width` None, it is a remark.
    """

    def __init__(self, header: Header, columns: Columns, *, width: int | None) -> None:
        self.header, self.columns, self.report, self.width = header, columns, columns.report, width
        if any(header.cells[limits.COLUMNS :]):
            raise unreadable(_("The header has more than %(limit)s columns.") % {"limit": limits.COLUMNS}, header.line)
        cells = header.cells[: limits.COLUMNS]
        self._titles = [cell or _unnamed(index) for index, cell in enumerate(cells)]
        asked_for = {title for titles in columns.chosen.values() for title in titles}
        self.plan = columns.plan(
            [t if cell or t in asked_for else "" for cell, t in zip(cells, self._titles, strict=True)]
        )
        self.names = self.plan.names
        # The columns with no header that have held nothing so far.
        self.unnamed = {index for index, title in enumerate(self.plan.headers) if not title}
        self.nulls: frozenset[str] = frozenset() if columns.keep_unknown else NULLS
        self._required = {name for group in columns.required for name in group}
        self._emptied, self._repeats = Lines(), Lines()
        self._describe()
        self._check()

    def _describe(self) -> None:
        self.columns.publish(self.plan)
        for row in self.header.below:
            for title, cell in zip(self._titles, row.cells, strict=False):
                if cell:
                    self.report.offer(title)
                    self.report.sample(title, cell)
        if above := [" ".join(filter(None, row.cells)) for row in self.header.above if row.cells[0][:3] != "```"]:
            text = _("The header is on line %(line)d. What stands above it was not read: %(text)s.")
            self.report.note(text % {"line": self.header.line, "text": listed(above, most=3)})

    def _check(self) -> None:
        line, found = self.header.line, excerpt(", ".join(filter(None, self.header.cells)), 200)
        problems = self.columns.unmet_choices(line)
        cause = _("This required column is missing. The header has: %(found)s.") % {"found": found}
        problems += [
            Problem(line, name, f"{cause} {how_to_name(name)}")
            for name in self.columns.missing(self.plan.fields)
            if name not in {problem.column for problem in problems}
        ]
        problems += [
            Problem(line, name, _("The header names this column more than once."))
            for name in dict.fromkeys(self.plan.repeated)
        ]
        if problems:
            raise BadFile(problems)

    @property
    def fewest_cells(self) -> int:
        """A row must reach every required column."""
        reach = [
            min((index + 1 for index, name in enumerate(self.names) if name in group), default=0)
            for group in self.columns.required
        ]
        return max(reach, default=0)

    def too_many_cells(self, line: int, count: int) -> BadCell:
        cause = _(
            "The row has %(cells)s cells but the header has %(columns)s. "
            "Name every column, and put quotes around a value that holds the separator."
        )
        return BadCell(line, None, cause % {"cells": count, "columns": self.width})

    def repeats_header(self, line: int, cells: list[Any]) -> bool:
        """Files that were joined end to end keep each one's header."""
        if len(self.header.filled) < 2 or self.columns.options.no_header:
            return False
        same = [str(cell).strip("\ufeff ") for cell in cells[: len(self.header.cells)]] == self.header.cells
        if same:
            self._repeats.add(line)
        return same

    def values(self, line: int, cells: list[Any]) -> dict[str, Any]:
        if self.width is not None and not is_blank(cells[self.width :]):
            raise self.too_many_cells(line, len(cells))
        for index in (*self.unnamed, *range(len(self.names), len(cells))):
            if not is_blank(cells[index : index + 1]):
                self.report.skip(_unnamed(index))
                self.unnamed.discard(index)
        padded = cells + [""] * (len(self.names) - len(cells))
        values = {name: _clean(line, name, cell) for name, cell in zip(self.names, padded, strict=False) if name}
        if emptied := [name for name, value in values.items() if self._is_null(name, value)]:
            values |= dict.fromkeys(emptied, "")
            self._emptied.add(line)
        return self.plan.finish(values, self.report)

    def _is_null(self, name: str, value: Any) -> bool:
        """A topic may be called NULL, so in a required column only the mark that is no word counts."""
        return value in self.nulls and (name not in self._required or value == "\\N")

    def close(self) -> None:
        self._emptied.note(self.report, _("Cells such as NULL or \\N were read as empty, on lines %(lines)s."))
        self._repeats.note(self.report, _("The header comes again, and was skipped, on lines %(lines)s."))


def _unnamed(index: int) -> str:
    return f"#{index + 1}"


def _clean(line: int, column: str, cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    if "\0" in cell:
        raise BadCell(line, column, _("The text holds a NUL character."))
    return normalize("NFC", unescape(cell))
