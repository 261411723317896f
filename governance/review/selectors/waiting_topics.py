"""The topics that have candidates, in the order in which sheets take them: the most candidates first."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import QuerySet

from governance.review.models import Assignment
from governance.review.models.assignment import Zone
from governance.review.selectors import tally

# With a filter that the tally cannot answer, the counts are of this many matching candidates.
MOST_COUNTED = 20_000


@dataclass(frozen=True)
class WaitingTopics:
    """Pairs of a topic's code and its number of candidates."""

    counts: list[tuple[str, int]]
    exact: bool = True

    def after(self, code: str, count: int) -> list[tuple[str, int]]:
        """The others, from the place that this topic had with `count` candidates, and then round from the top."""
        others = [pair for pair in self.counts if pair[0] != code]
        return sorted(others, key=lambda pair: _place(pair) < _place((code, count)))


def on_axes(axis_codes: list[str]) -> WaitingTopics:
    counts: Counter[str] = Counter()
    for axis_code in axis_codes:
        counts.update({code: zones[Zone.CANDIDATE] for code, zones in tally.by_node(axis_code).items()})
    return WaitingTopics(sorted((+counts).items(), key=_place))


def among(rows: QuerySet[Assignment]) -> WaitingTopics:
    codes = list(rows.order_by().values_list("node_id", flat=True)[: MOST_COUNTED + 1])
    return WaitingTopics(sorted(Counter(codes[:MOST_COUNTED]).items(), key=_place), len(codes) <= MOST_COUNTED)


def _place(pair: tuple[str, int]) -> tuple[int, str]:
    code, count = pair
    return -count, code
