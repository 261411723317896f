"""A sample on the review screen: its tally, and which candidates it wants decided next."""

from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from governance.review.models import Sample
from governance.review.selectors import sample_results
from governance.review.selectors.sample_results import LOOK_AHEAD, Result, SequentialResult, State


@dataclass(frozen=True)
class SampleDesk:
    """`wanted` is empty once a sequential sample knows its answer. Until then it is in the order of the draw."""

    result: Result
    bound: Decimal
    wanted: list[UUID]


def of(sample: Sample, *, further: bool = False) -> SampleDesk:
    """`further` goes on after a pass, to raise the bound."""
    result = sample_results.result_of(sample)
    bound = sample_results.rounded(result.bound)
    if not isinstance(result, SequentialResult):
        return SampleDesk(result, bound, list(result.marks))
    if result.state == State.PASSED and not further:
        knows = sample_results.justifies(result, sample_results.rest_of(result))
    else:
        knows = result.state == State.FAILED
    return SampleDesk(result, bound, [] if knows else result.upcoming[:LOOK_AHEAD])
