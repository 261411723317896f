"""CSV and TSV, whatever the separator."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from unicodedata import is_normalized

from django.utils.translation import gettext as _

from governance.files import formats, limits
from governance.files.columns import Columns
from governance.files.decoding import FENCE
from governance.files.headers import Header, find_header
from governance.files.problems import BadCell, BadFile, Problem, Problems, too_long, unreadable
from governance.files.records import Record
from governance.files.tab_separated import tab_rows
from governance.files.tables import Table, is_blank

_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\s]*', re.I)
_HEADER_LINES = 5

# The limit is one for the whole process, so it is only ever raised.
csv.field_size_limit(max(csv.field_size_limit(), limits.ROW_CHARACTERS))


def read_delimited(batches: Iterator[list[str]], name: str, columns: Columns, problems: Problems) -> Iterator[Record]:
    top: list[str] = []
    for batch in batches:
        top += batch
        if len(top) >= limits.HEADER_ROWS or sum(map(len, top)) > 2 * limits.ROW_CHARACTERS:
            break
    header = _find_header(top, name, columns)
    if not header.likeness[1]:
        formats.refuse_by_name(name)
    tabbed = header.delimiter == "\t"
    # A tab cannot slip into a value unquoted as a comma can, so there a column with no name is only unread.
    table = Table(header, columns, width=len(header.cells) if tabbed else header.filled[-1] + 1)
    rest = _watching_for_na(chain([top[header.line - 1 :]], batches), table)
    rows = (
        tab_rows(chain.from_iterable(rest), header.line, len(header.cells)) if tabbed else _rows(rest, header, problems)
    )
    if not columns.options.no_header and next(rows, (0, []))[0] != header.line:
        raise unreadable(_("The header cannot be read."), header.line)
    yield from _records(rows, table, problems)
    table.close()


def _records(rows: Iterator[tuple[int, list[str]]], table: Table, problems: Problems) -> Iterator[Record]:
    names, plan, decimal_comma = table.names, table.plan, table.header.delimiter == ";"
    needs_finish = "" in names or plan.fallbacks or plan.copies
    fewest, last_header, widest = table.fewest_cells, table.header.cells[-1], 0
    for line, cells in rows:
        text = "\n".join(cells)
        if not text or text.isspace() or (text == FENCE and len(names) > 1):
            continue
        if cells[-1] == last_header and table.repeats_header(line, cells):
            continue
        # A separator after every row is a habit. After only some, it means that their cells have shifted.
        widest = widest or (max(len(cells), len(names)) if is_blank(cells[len(names) :]) else len(names))
        is_plain = len(cells) == len(names) and not table.unnamed and table.nulls.isdisjoint(cells)
        if is_plain and "'" not in text and "\0" not in text and is_normalized("NFC", text):
            values = dict(zip(names, cells))  # noqa: B905 (a keyword slows every row)
            yield Record(line, plan.finish(values, table.report) if needs_finish else values, decimal_comma)
            continue
        try:
            if len(cells) > widest:
                raise table.too_many_cells(line, len(cells))
            if len(cells) < fewest:
                raise _too_few_cells(line, len(cells), names)
            values = table.values(line, cells)
        except BadCell as error:
            problems.add(error.problem)
        else:
            yield Record(line, values, decimal_comma)


def _watching_for_na(batches: Iterator[list[str]], table: Table) -> Iterator[list[str]]:
    """R quotes all text, headers too, and writes a missing value as a bare NA. Elsewhere NA is a word."""
    first = next(batches)
    quoted = table.header.delimiter.join(f'"{cell}"' for cell in table.header.cells)
    usual, is_from_r = table.nulls, first[0].rstrip() == quoted
    for batch in chain([first], batches):
        if is_from_r and usual:
            table.nulls = usual if any('"NA"' in line for line in batch) else usual | {"NA"}
        yield batch


def _find_header(top: list[str], name: str, columns: Columns) -> Header:
    delimiters, first = "\t,;|" if name.lower().endswith((".tsv", ".tab")) else ",;\t|", 0
    if top and (declared := _DECLARED.fullmatch(top[0])):
        delimiters, first = declared[1], 1

    def starts(delimiter: str) -> Iterator[tuple[int, list[str]]]:
        # Each line is tried afresh, so that a stray quote in a title cannot swallow the header.
        for index in range(first, min(len(top), limits.HEADER_ROWS)):
            lines = top[index : index + _HEADER_LINES]
            with suppress(csv.Error):
                yield index + 1, next(csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " "))

    found = [header for each in delimiters if (header := find_header(starts(each), columns, each))]
    if not found:
        raise unreadable(_("The file is empty."))
    return max(found, key=_merit)


def _merit(header: Header) -> tuple[object, ...]:
    known = header.likeness[1]
    return header.likeness, 0 if known else header.regularity, -header.line, len(header.cells)


def _rows(batches: Iterator[list[str]], header: Header, problems: Problems) -> Iterator[tuple[int, list[str]]]:
    line = header.line

    def bounded() -> Iterator[list[str]]:
        # Quoted line breaks let one row span any number of short lines.
        pending = 0
        for batch in batches:
            started = line
            yield batch
            pending = pending + sum(map(len, batch)) if line == started else 0
            if pending > limits.ROW_CHARACTERS:
                raise _unclosed(line)

    delimiter = header.delimiter
    reader = csv.reader(
        chain.from_iterable(bounded()), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True
    )
    while True:
        try:
            for cells in reader:
                end = header.line + reader.line_num
                if end > line + 1 and sum(map(len, cells)) > limits.ROW_CHARACTERS:
                    raise too_long(line)
                yield line, cells
                line = end
            return
        except csv.Error as error:
            if header.line + reader.line_num > line + 1 or "expected after" not in str(error):
                raise _unclosed(line) from None
            cause = _("Text follows a closing quote. Put quotes around the whole value, and double those inside it.")
            problems.add(Problem(line, None, cause))
            line += 1


def _too_few_cells(line: int, count: int, names: list[str]) -> BadCell:
    cause = _("The row ends before this column. It may be cut off, be a note, or use another separator.")
    return BadCell(line, next(filter(None, names[count:])), cause)


def _unclosed(line: int) -> BadFile:
    cause = _("A quote opens in this row and is not closed at the end of its value, or within %(limit)s characters.")
    return unreadable(cause % {"limit": limits.ROW_CHARACTERS}, line)
