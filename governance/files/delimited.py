"""CSV and TSV, whatever the separator."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from unicodedata import is_normalized

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.decoding import FENCE
from governance.files.problems import BadCell, BadFile, Problem, Problems, too_long, unreadable
from governance.files.records import Record
from governance.files.tables import Header, Table, best_header, is_blank, possible_headers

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
    header.check(columns)
    rows = _rows(chain([top[header.line - 1 :]], batches), header, problems)
    if next(rows, (0, []))[0] != header.line:
        raise unreadable(_("The header cannot be read."), header.line)

    table, names, decimal_comma = Table(header), header.names, header.delimiter == ";"
    plain_width = len(names) if all(names) else -1
    narrowest = max((index + 1 for index, column in enumerate(names) if column in columns.required), default=0)
    widest = 0
    for line, cells in rows:
        text = "\n".join(cells)
        if not text or text.isspace() or (text == FENCE and len(names) > 1):
            continue
        # A separator after every row is a habit. After only some, it means that their cells have shifted.
        widest = widest or (max(len(cells), len(names)) if is_blank(cells[len(names) :]) else len(names))
        if len(cells) == plain_width and "'" not in text and "\0" not in text and is_normalized("NFC", text):
            yield Record(line, dict(zip(names, cells)), decimal_comma)  # noqa: B905 (a keyword slows every row)
            continue
        try:
            if len(cells) > widest:
                raise table.too_many_cells(line, len(cells))
            if len(cells) < narrowest:
                raise _too_few_cells(line, len(cells), names)
            values = table.values(line, cells)
        except BadCell as error:
            problems.add(error.problem)
        else:
            yield Record(line, values, decimal_comma)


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

    header = best_header(chain.from_iterable(possible_headers(starts(each), columns, each) for each in delimiters))
    if header is None:
        raise unreadable(_("The file is empty."))
    return header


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
