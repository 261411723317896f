from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class Record:
    """One row of a file. `line` is the line or sheet row on which it starts."""

    line: int
    values: dict[str, Any]
    # Spreadsheets separate cells with semicolons where the comma is the decimal mark, which settles "1,234".
    decimal_comma: bool = False
