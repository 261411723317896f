"""What the importers share while rows pass: progress, and the first rows for a preview."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

Progress = Callable[[int], None]
T = TypeVar("T")

PROGRESS_ROWS = 1000
SHOWN_ROWS = 8


@dataclass
class Preview:
    """An importer fills `rows` with the first that it would store, even if it then refuses the file.

    With `limit`, it reads only so many of the file's rows, and writes nothing.
    """

    limit: int | None = None
    rows: list[Any] = field(default_factory=list)
    is_partial: bool = False
    unknown_topics: int = 0

    def within_limit(self, rows: Iterable[T]) -> Iterator[T]:
        rest = iter(rows)
        yield from islice(rest, self.limit)
        self.is_partial = next(rest, None) is not None

    def keeping_first(self, rows: Iterable[T]) -> Iterator[T]:
        rest = iter(rows)
        self.rows.clear()
        for row in islice(rest, SHOWN_ROWS):
            self.rows.append(row)
            yield row
        yield from rest


def with_progress(rows: Iterable[T], progress: Progress | None) -> Iterator[T]:
    for count, row in enumerate(rows, 1):
        if progress and not count % PROGRESS_ROWS:
            progress(count)
        yield row
