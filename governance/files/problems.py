"""What is wrong with a file, said so that its author can find and mend it."""

from bisect import insort
from collections.abc import Iterable
from dataclasses import dataclass
from types import TracebackType

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.core.errors import Refusal
from governance.files import limits


def excerpt(value: object, length: int = 60) -> str:
    """A user's value, made short and safe for a terminal, a page or a text column."""
    text = str(value)
    shown = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text[:length])
    return shown + "…" if len(text) > length else shown


@dataclass(frozen=True, slots=True)
class Problem:
    """`line` is None for a fault of the whole file, and `column` for a fault of the whole row."""

    line: int | None
    column: str | None
    cause: str

    def __str__(self) -> str:
        parts = {"line": self.line, "column": excerpt(self.column), "cause": self.cause}
        if self.line is None:
            return _("Column %(column)s: %(cause)s") % parts if self.column else str(self.cause)
        if self.column:
            return _("Line %(line)s, column %(column)s: %(cause)s") % parts
        return _("Line %(line)s: %(cause)s") % parts


class BadFile(Refusal):
    """A file that cannot be used. `problems` lists the first ones, and `total` counts them all."""

    def __init__(self, problems: Iterable[Problem], *, total: int = 0, name: str = "") -> None:
        found = list(problems)
        self.problems = found[: limits.LISTED_PROBLEMS]
        self.total = max(total, len(found))
        self.name = name
        lines = [str(problem) for problem in self.problems]
        if name:
            heading = ngettext("%(name)s has %(total)s problem:", "%(name)s has %(total)s problems:", self.total)
            lines.insert(0, heading % {"name": excerpt(name, 200), "total": self.total})
        if more := self.total - len(self.problems):
            lines.append(_("… and %(count)s more.") % {"count": more})
        super().__init__("\n".join(lines))


class BadCell(BadFile):
    """One problem, raised where it is found."""

    def __init__(self, line: int | None, column: str | None, cause: str) -> None:
        self.problem = Problem(line, column, cause)
        super().__init__([self.problem])


def unreadable(cause: str, line: int | None = None) -> BadFile:
    """A fault after which the rest of the file cannot be trusted."""
    return BadFile([Problem(line, None, cause)])


def too_long(line: int) -> BadFile:
    return unreadable(_("The row is longer than %(limit)s characters.") % {"limit": limits.ROW_CHARACTERS}, line)


class Problems:
    """Keeps the problems on the earliest lines and counts the rest.

    `with problems:` notes a BadFile raised in its body and carries on after it.
    """

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.listed: list[Problem] = []
        self.total = 0

    def add(self, problem: Problem) -> None:
        self.total += 1
        insort(self.listed, problem, key=lambda listed: listed.line or 0)
        del self.listed[limits.LISTED_PROBLEMS :]

    def extend(self, problems: Iterable[Problem], *, total: int = 0) -> None:
        """Add problems found elsewhere; `total` is their number if only the first ones are given."""
        before = self.total
        for problem in problems:
            self.add(problem)
        self.total = max(self.total, before + total)

    def error(self) -> BadFile:
        return BadFile(self.listed, total=self.total, name=self.name)

    def raise_if_any(self) -> None:
        if self.total:
            raise self.error()

    def __bool__(self) -> bool:
        return self.total > 0

    def __enter__(self) -> "Problems":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> bool:
        if not isinstance(error, BadFile):
            return False
        self.extend(error.problems, total=error.total)
        return True
