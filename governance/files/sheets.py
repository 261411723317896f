"""Records from the one sheet of a workbook that has the wanted columns."""

import datetime as dt
import math
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import IO, Any

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.headers import Header, find_header
from governance.files.number_formats import as_shown
from governance.files.problems import BadCell, Problems, excerpt, too_long, unreadable
from governance.files.records import Record
from governance.files.report import Lines, listed
from governance.files.sheet_marks import SheetMarks
from governance.files.tables import Table, is_blank
from governance.files.workbooks import Workbook, checked, reporting_damage

# How a workbook writes the control characters that XML cannot hold.
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")


@dataclass(frozen=True)
class _Found:
    sheet: Any
    marks: SheetMarks
    header: Header


def read_workbook(stream: IO[bytes], columns: Columns, problems: Problems) -> Iterator[Record]:
    with checked(stream) as safe, closing(Workbook(safe, formulas=True)) as workbook:
        found = _find_sheet(workbook, columns)
        table, hidden = Table(found.header, columns, width=None), Lines()
        first = found.header.line + (0 if columns.options.no_header else 1)
        rows = _with_results(islice(_rows(found.sheet), first - 1, None), _formula_results(safe, found.sheet.title))
        for line, pairs in _merged(rows, found.marks):
            row = [_value(pair[1]) if pair else "" for pair in pairs]
            if sum(len(value) for value in row if isinstance(value, str)) > limits.ROW_CHARACTERS:
                raise too_long(line)
            try:
                for name, pair in zip(table.names, pairs, strict=False):
                    if name and pair:
                        _check(line, name, *pair)
                if is_blank(row) or (row[0] == found.header.cells[0] and table.repeats_header(line, row)):
                    continue
                values = table.values(line, row)
            except BadCell as error:
                problems.add(error.problem)
            else:
                if line in found.marks.hidden_rows:
                    hidden.add(line)
                yield Record(line, values)
        table.close()
        hidden.note(columns.report, _("Rows that are hidden or filtered out were read too (%(count)d): %(lines)s."))


def _find_sheet(workbook: Workbook, columns: Columns) -> _Found:
    found, filled = [], []
    for sheet in workbook.sheets:
        top = [(line, [_value(cell) for cell in cells]) for line, cells in islice(_rows(sheet), limits.HEADER_ROWS)]
        if all(is_blank(cells) for _line, cells in top):
            continue
        filled.append(sheet.title)
        if sheet.sheet_state == "visible":
            marks = workbook.marks(sheet.title)
            if header := _header(top, marks, columns):
                found.append(_Found(sheet, marks, header))
    if not found:
        raise unreadable(_("Every sheet that holds anything is hidden.") if filled else _("The file is empty."))
    best = max(found, key=lambda each: each.header.likeness)
    rivals = [each.sheet.title for each in found if each.header.likeness == best.header.likeness]
    if len(rivals) > 1 and best.header.likeness >= (True, 1):
        cause = _("More than one sheet has these columns: %(sheets)s. Hide or delete all but one.")
        raise unreadable(cause % {"sheets": excerpt(", ".join(rivals), 200)})
    if others := [title for title in filled if title != best.sheet.title]:
        text = _("Sheet “%(sheet)s” was read. Sheets not read: %(others)s.")
        columns.report.note(text % {"sheet": excerpt(best.sheet.title), "others": listed(others)})
    return best


def _header(top: list[tuple[int, list[Any]]], marks: SheetMarks, columns: Columns) -> Header | None:
    """Where cells of the header are merged downwards, it ends on their last row."""
    rows = [(line, ["" if cell is None else cell for cell in cells]) for line, cells in _merged(iter(top), marks)]
    header = find_header(rows, columns)
    if header and header.line in marks.merged and not columns.options.no_header:
        last = max(end for _index, end in marks.merged[header.line])
        lower = find_header([row for row in rows if row[0] >= last], columns)
        if lower and lower.line == last:
            return lower
    return header


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    # Some programs declare a wrong size, which would cut rows off.
    sheet.reset_dimensions()
    with reporting_damage():
        for line, cells in enumerate(sheet.iter_rows(), 1):
            if line > limits.SHEET_ROWS:
                raise unreadable(_("The sheet has more than %(limit)s rows.") % {"limit": limits.SHEET_ROWS})
            # Colouring a whole row gives it thousands of empty cells.
            if any(cell.value is not None for cell in cells[limits.COLUMNS :]):
                raise unreadable(_("The row has more than %(limit)s columns.") % {"limit": limits.COLUMNS}, line)
            width = min(len(cells), limits.COLUMNS)
            while width and cells[width - 1].value is None:
                width -= 1
            yield line, cells[:width]


def _with_results(
    rows: Iterator[tuple[int, Any]], results: Iterator[tuple[int, Any]]
) -> Iterator[tuple[int, list[Any]]]:
    """Each cell, paired with the cell that holds its saved result."""
    for line, cells in rows:
        saved = cells
        if any(cell.data_type == "f" for cell in cells):
            saved = next(row for number, row in results if number == line)
        yield line, list(zip(cells, saved, strict=False))


def _formula_results(stream: IO[bytes], title: str) -> Iterator[tuple[int, Any]]:
    """openpyxl gives formulas or their results, never both. Only a sheet with a formula is read this second time."""
    with closing(Workbook(stream, formulas=False)) as workbook, reporting_damage():
        sheet = next(sheet for sheet in workbook.sheets if sheet.title == title)
        sheet.reset_dimensions()
        yield from enumerate(sheet.iter_rows(), 1)


def _merged(rows: Iterator[tuple[int, list[Any]]], marks: SheetMarks) -> Iterator[tuple[int, list[Any]]]:
    """Repeats a merged cell in each of its rows. A row that was too short for it is padded with None."""
    running: dict[int, tuple[Any, int]] = {}
    for line, cells in rows:
        if running:
            running = {index: (cell, last) for index, (cell, last) in running.items() if last >= line}
            cells = cells + [None] * (max(running, default=-1) + 1 - len(cells))
            for index, (cell, _last) in running.items():
                cells[index] = cell
        for index, last in marks.merged.get(line, ()):
            if index < len(cells):
                running[index] = cells[index], last
        yield line, cells


def _check(line: int, column: str, cell: Any, result: Any) -> None:
    if result.data_type == "e":
        raise BadCell(line, column, _("The cell shows the error %(error)s.") % {"error": excerpt(result.value)})
    if cell.data_type == "f" and result.value is None and result.data_type == "n":
        raise BadCell(line, column, _("The formula has no saved result. Open the file in a spreadsheet and save it."))
    if isinstance(result.value, float) and not math.isfinite(result.value):
        raise BadCell(line, column, _("NaN, Infinity and numbers too large to hold are not allowed."))


def _value(cell: Any) -> Any:
    """Only what JSON can hold, as in every other format."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), value)
    if isinstance(value, float):
        # A spreadsheet shows 15 digits; the rest is the noise in 0.30000000000000004.
        value = float(f"{value:.15g}")
    if type(value) in (int, float):
        return as_shown(value, _number_format(cell)) if cell.has_style else value
    if isinstance(value, dt.datetime) and value.time() == dt.time() and "h" not in _number_format(cell).lower():
        return value.date().isoformat()
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return value if isinstance(value, int) else str(value)


def _number_format(cell: Any) -> str:
    with reporting_damage():
        return str(cell.number_format)
