"""Records from the one sheet of a workbook that has the wanted columns."""

import datetime as dt
import math
import re
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import IO, Any

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.problems import BadCell, Problems, excerpt, too_long, unreadable
from governance.files.records import Record
from governance.files.tables import Header, Table, best_header, is_blank, possible_headers
from governance.files.workbooks import open_workbook, reporting_damage

# How a workbook writes the control characters that XML cannot hold.
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def read_workbook(stream: IO[bytes], columns: Columns, problems: Problems) -> Iterator[Record]:
    with closing(open_workbook(stream, formulas=True)) as workbook:
        sheet, header = _find_sheet(workbook, columns)
        header.check(columns)
        table = Table(header)
        results = _formula_results(stream, sheet.title)
        for line, cells in islice(_rows(sheet), header.line, None):
            saved = cells
            if any(cell.data_type == "f" for cell in cells):
                saved = next(row for number, row in results if number == line)
            row = [_value(cell) for cell in saved]
            if sum(len(value) for value in row if isinstance(value, str)) > limits.ROW_CHARACTERS:
                raise too_long(line)
            try:
                for name, cell, result in zip(header.names, cells, saved, strict=False):
                    _check(line, name, cell, result)
                if is_blank(row):
                    continue
                values = table.values(line, row)
            except BadCell as error:
                problems.add(error.problem)
            else:
                yield Record(line, values)


def _find_sheet(workbook: Any, columns: Columns) -> tuple[Any, Header]:
    found = []
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            top = islice(_rows(sheet), limits.HEADER_ROWS)
            rows = ((line, [_value(cell) for cell in cells]) for line, cells in top)
            if header := best_header(possible_headers(rows, columns)):
                found.append((sheet, header))
    if not found:
        raise unreadable(_("The file is empty."))
    best = max(found, key=lambda pair: pair[1].likeness)
    rivals = [sheet.title for sheet, header in found if header.likeness == best[1].likeness]
    if len(rivals) > 1 and best[1].likeness >= (True, 1):
        cause = _("More than one sheet has these columns: %(sheets)s. Hide or delete all but one.")
        raise unreadable(cause % {"sheets": excerpt(", ".join(rivals), 200)})
    return best


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    # Some programs declare a wrong size, which would cut rows off.
    sheet.reset_dimensions()
    with reporting_damage():
        for line, cells in enumerate(sheet.iter_rows(), 1):
            if line > limits.SHEET_ROWS:
                raise unreadable(_("The sheet has more than %(limit)s rows.") % {"limit": limits.SHEET_ROWS})
            if len(cells) > limits.COLUMNS:
                raise unreadable(_("The row has more than %(limit)s columns.") % {"limit": limits.COLUMNS}, line)
            yield line, cells


def _formula_results(stream: IO[bytes], title: str) -> Iterator[tuple[int, Any]]:
    """openpyxl gives formulas or their results, never both. Only a sheet with a formula is read this second time."""
    with closing(open_workbook(stream, formulas=False)) as workbook:
        yield from _rows(workbook[title])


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
        return float(f"{value:.15g}")
    if isinstance(value, dt.datetime) and value.time() == dt.time() and "h" not in cell.number_format.lower():
        return value.date().isoformat()
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return value if isinstance(value, int) else str(value)
