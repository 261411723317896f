"""What was made of a file: which column became which field, and all that was left out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.problems import excerpt

LISTED_NAMES = 50
LISTED_LINES = 10


@dataclass
class FileReport:
    """The readers fill it as they go, so it also describes a file that was refused.

    `headers` holds each header as written, with its field or "". `samples` holds a value of each.
    """

    headers: dict[str, str] = field(default_factory=dict)
    samples: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _unread: set[str] = field(default_factory=set)

    def read(self, header: str, name: str) -> None:
        if header in self.headers or len(self.headers) < limits.COLUMNS:
            self.headers[header] = name

    def offer(self, header: str) -> None:
        """Lists a column that can be mapped, but that has held nothing so far."""
        if len(self.headers) < limits.COLUMNS:
            self.headers.setdefault(header, "")

    def skip(self, header: str) -> None:
        """Says that a column or key, or a part of a value, was not read."""
        if len(self._unread) < limits.COLUMNS:
            self._unread.add(header)

    def sample(self, header: str, value: Any) -> None:
        if header in self.headers and header not in self.samples and value not in (None, ""):
            self.samples[header] = excerpt(", ".join(map(str, value[:10])) if isinstance(value, list) else value)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(str(text))

    def become(self, other: "FileReport") -> None:
        """For a file that is read again in another way, when the caller holds this report."""
        self.headers, self.samples, self.notes, self._unread = other.headers, other.samples, other.notes, other._unread

    @property
    def unread(self) -> list[str]:
        return sorted(self._unread)

    @property
    def mapping(self) -> dict[str, str]:
        return {header: name for header, name in self.headers.items() if name}

    def lines(self) -> list[str]:
        """Sentences for whoever imports the file, or votes on it."""
        renamed = [f"{excerpt(header)} → {name}" for header, name in self.mapping.items() if header.lower() != name]
        found = [_("Columns read as: %(names)s.") % {"names": listed(renamed, length=200)}] if renamed else []
        return found + self.warnings()

    def warnings(self) -> list[str]:
        unread = [_("Columns not read: %(names)s.") % {"names": listed(self.unread)}] if self._unread else []
        return unread + self.notes

    def as_json(self) -> dict[str, Any]:
        return {"ignored_columns": self.unread, "columns": self.mapping, "notes": list(self.notes)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(dict(data.get("columns", {})), {}, list(data.get("notes", ())), set(data.get("ignored_columns", ())))


def listed(names: Iterable[object], *, most: int = LISTED_NAMES, length: int = 60) -> str:
    shown = [excerpt(name, length) for name in names]
    if len(shown) <= most:
        return ", ".join(shown)
    return _("%(names)s and %(count)d more") % {"names": ", ".join(shown[:most]), "count": len(shown) - most}


class Lines:
    """Counts the lines on which something happened, and keeps the first few for a note."""

    def __init__(self) -> None:
        self.count = 0
        self._first: list[int] = []

    def add(self, line: int) -> None:
        self.count += 1
        if len(self._first) < LISTED_LINES:
            self._first.append(line)

    def note(self, report: FileReport, text: str) -> None:
        """`text` has the slots `count` and `lines`."""
        if self.count:
            lines = ", ".join(map(str, self._first)) + ("…" if self.count > len(self._first) else "")
            report.note(text % {"count": self.count, "lines": lines})
