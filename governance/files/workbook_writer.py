"""Writes an xlsx workbook. Text stays text: no code loses its zeros, and nothing runs as a formula."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.files import limits
from governance.files.formulas import escape

Cell = str | int | float | None
Introduction = Sequence[Sequence[str]]

# A column is as wide as its first values, in characters.
ROWS_MEASURED, WIDEST_COLUMN = 200, 60
LONGEST_CELL = 32_767
# XML cannot hold control characters, and drops a carriage return. Text that looks like their escape is escaped too.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(columns: Sequence[str], rows: Iterable[Sequence[Cell]], above: Introduction = ()) -> Iterator[bytes]:
    # Imported late, as in the reader.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()
    # Frozen, an introduction would fill the window.
    sheet.freeze_panes = None if above else "A2"
    rows = iter(rows)
    first_rows = list(islice(rows, ROWS_MEASURED))
    for number, values in enumerate(zip(columns, *first_rows, strict=False), 1):
        longest = max(len(str(value)) for value in values if value is not None)
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 3, WIDEST_COLUMN)

    def heading(name: str) -> Any:
        bold = WriteOnlyCell(sheet, name)
        bold.data_type, bold.font = "s", Font(bold=True)
        return bold

    def cell(value: Cell, line: int) -> Any:
        if not isinstance(value, str):
            return value
        # The reader takes one apostrophe off text that looks escaped for CSV.
        text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value) if value[:1] == "'" else value)
        if len(text) > LONGEST_CELL:
            cause = _("Row %(line)d has a value longer than a spreadsheet's %(limit)d characters. Export as CSV.")
            raise Refusal(cause % {"line": line, "limit": LONGEST_CELL}, field="format")
        if not text.startswith(("=", "#")):
            return text
        typed = WriteOnlyCell(sheet, text)
        typed.data_type = "s"
        return typed

    with tempfile.TemporaryFile() as saved:
        try:
            for line, texts in enumerate(above, 1):
                sheet.append([cell(text, line) for text in texts])
            sheet.append([heading(name) for name in columns])
            for line, row in enumerate(chain(first_rows, rows), len(above) + 2):
                if line > limits.SHEET_ROWS:
                    cause = _("A sheet holds %(limit)d rows, and there are more. Export as CSV, or add a filter.")
                    raise Refusal(cause % {"limit": limits.SHEET_ROWS}, field="format")
                sheet.append([cell(value, line) for value in row])
        finally:
            # Saving is also what removes openpyxl's own temporary file.
            workbook.save(saved)
        saved.seek(0)
        while chunk := saved.read(limits.MIB):
            yield chunk
