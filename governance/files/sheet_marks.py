"""The merged cells and hidden rows of a sheet, which openpyxl does not give while it streams."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import IO

from governance.files import limits

_TAG = re.compile(rb"<(?:\w+:)?(?:mergeCell\s[^<>]*|row\s[^<>]*?hidden=[\"'](?:1|true)[^<>]*)>")
_RANGE = re.compile(rb"ref=[\"']\$?([A-Z]{1,3})\$?(\d{1,7}):\$?[A-Z]{1,3}\$?(\d{1,7})")
_ROW_NUMBER = re.compile(rb"\sr=[\"'](\d{1,7})")
_LONGEST_TAG = 4096


@dataclass
class SheetMarks:
    """`merged` has, by first row, the column index and last row of each cell that spans several rows."""

    merged: dict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    hidden_rows: set[int] = field(default_factory=set)


def read_marks(xml: IO[bytes]) -> SheetMarks:
    marks, rest = SheetMarks(), b""
    while chunk := xml.read(limits.MIB):
        data = rest + chunk
        end = data.rfind(b">") + 1
        rest = data[end:][-_LONGEST_TAG:]
        if b"mergeCell" not in data and b"hidden" not in data:
            continue
        for tag in _TAG.findall(data, 0, end):
            if (cells := _RANGE.search(tag)) and int(cells[3]) > int(cells[2]):
                marks.merged[int(cells[2])].append((_index(cells[1]), int(cells[3])))
            elif row := _ROW_NUMBER.search(tag):
                marks.hidden_rows.add(int(row[1]))
    return marks


def _index(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
