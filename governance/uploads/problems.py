"""Keeps enough of a file's problems to mend it in one go."""

from governance.core.errors import Refusal
from governance.files import BadFile, Problem, Problems

REPORTED_PROBLEMS = 10_000
REPORT_COLUMNS = ("line", "column", "cause")


class BadRows(BadFile):
    """Its message lists the first problems, and `report` holds as many as an error report takes."""

    def __init__(self, report: list[Problem], *, total: int, name: str) -> None:
        super().__init__(report, total=total, name=name)
        self.report = report


class EnoughProblems(Refusal):
    """Ends a preview's read of a file in which row after row is bad. `error` lists what was found so far."""

    def __init__(self, error: BadRows) -> None:
        super().__init__(error)
        self.error = error


class AllProblems(Problems):
    """Keeps the problems on the earliest lines. With `enough`, it raises once it has that many."""

    def __init__(self, name: str, enough: int | None = None) -> None:
        super().__init__(name)
        self._enough = enough
        self._kept: list[Problem] = []

    def add(self, problem: Problem) -> None:
        super().add(problem)
        self._kept.append(problem)
        if len(self._kept) >= 2 * REPORTED_PROBLEMS:
            self._kept = self._earliest()
        if self.total == self._enough:
            raise EnoughProblems(self.error())

    def error(self) -> BadRows:
        return BadRows(self._earliest(), total=self.total, name=self.name)

    def _earliest(self) -> list[Problem]:
        return sorted(self._kept, key=lambda problem: problem.line or 0)[:REPORTED_PROBLEMS]


def report_rows(error: BadFile) -> list[tuple[int | None, str | None, str]]:
    problems = error.report if isinstance(error, BadRows) else error.problems
    return [(problem.line, problem.column, str(problem.cause)) for problem in problems]


def as_json(error: BadFile, most: int = REPORTED_PROBLEMS) -> dict[str, object]:
    problems = [dict(zip(REPORT_COLUMNS, row, strict=True)) for row in report_rows(error)[:most]]
    return {"total_problems": error.total, "problems": problems}
