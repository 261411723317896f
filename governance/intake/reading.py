"""What the importers share: a full list of problems, and a watch on the rows that pass."""

from collections.abc import Callable, Collection, Iterable, Iterator

from governance.files import BadFile, Problem, Problems, Record

Progress = Callable[[int], None]

REPORTED_PROBLEMS = 10_000
PROGRESS_ROWS = 5000
NAMED_COLUMNS = 50


class BadRows(BadFile):
    """Its message lists the first problems, and `report` holds as many as an error report takes."""

    def __init__(self, report: list[Problem], *, total: int, name: str) -> None:
        super().__init__(report, total=total, name=name)
        self.report = report


class AllProblems(Problems):
    """Keeps enough problems, on the earliest lines, to mend a file in one go."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._kept: list[Problem] = []

    def add(self, problem: Problem) -> None:
        super().add(problem)
        self._kept.append(problem)
        if len(self._kept) >= 2 * REPORTED_PROBLEMS:
            self._kept = self._earliest()

    def error(self) -> BadRows:
        return BadRows(self._earliest(), total=self.total, name=self.name)

    def _earliest(self) -> list[Problem]:
        return sorted(self._kept, key=lambda problem: problem.line or 0)[:REPORTED_PROBLEMS]


class Watch:
    """Reports progress, and notes the columns that the importer does not read, since a misspelt one loses data."""

    def __init__(self, known: Collection[str], progress: Progress | None = None) -> None:
        self._known, self._progress = known, progress
        self._seen: set[str] = set()

    def over(self, records: Iterable[Record]) -> Iterator[Record]:
        for count, record in enumerate(records, 1):
            if len(self._seen) < NAMED_COLUMNS:
                self._seen.update(record.values)
            if self._progress and not count % PROGRESS_ROWS:
                self._progress(count)
            yield record

    @property
    def ignored(self) -> list[str]:
        nested = ("provenance.", "evidence.") if "provenance" in self._known else ()
        unread = (name for name in self._seen if name not in self._known and not name.startswith(nested))
        return sorted(unread)[:NAMED_COLUMNS]
