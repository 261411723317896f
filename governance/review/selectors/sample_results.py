"""What a sample shows. Nothing is stored: the result is read from the decisions, so it cannot disagree with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import floor
from typing import Any
from uuid import UUID

from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.core.errors import Refusal, Stale
from governance.review import sample_bounds
from governance.review.models import Sample
from governance.review.selectors import sample_frames
from governance.review.sequential_bounds import SequentialTest
from governance.ui.content import exact, score

FIRST_READ = 64
# So many undecided draws are on offer, for reviewers who work at the same time.
LOOK_AHEAD = 10


class State(models.TextChoices):
    OPEN = "open", _("In review")
    PASSED = "passed", _("Passed")
    FAILED = "failed", _("Failed")


class Mark(models.TextChoices):
    RIGHT = "right", _("Right")
    WRONG = "wrong", _("Wrong")
    VOID = "void", _("Counted as wrong")
    UNDECIDED = "undecided", _("Undecided")


@dataclass(frozen=True)
class Result:
    """Only a candidate that was seen and approved as it was drawn, is right. So no omission can raise the bound."""

    sample: Sample
    marks: dict[UUID, str]
    target: Decimal | None

    @property
    def size(self) -> int:
        """How many draws the bound rests on."""
        return self.sample.size

    def count(self, mark: Mark) -> int:
        return sum(given == mark for given in self.marks.values())

    @property
    def right(self) -> int:
        return self.count(Mark.RIGHT)

    @property
    def undecided(self) -> int:
        return self.count(Mark.UNDECIDED)

    @property
    def wrong(self) -> int:
        return self.size - self.right - self.undecided

    @property
    def bound(self) -> Fraction:
        """With every undecided candidate counted as wrong."""
        return sample_bounds.lower_bound(self.sample.population, self.sample.size, self.right)

    @cached_property
    def most_wrong(self) -> int | None:
        return (
            None
            if self.target is None
            else sample_bounds.most_wrong(self.sample.population, self.sample.size, self.target)
        )

    @property
    def state(self) -> State:
        if self.most_wrong is None or self.wrong > self.most_wrong:
            return State.FAILED
        return State.OPEN if self.undecided else State.PASSED


@dataclass(frozen=True)
class SequentialResult(Result):
    """`marks` run up to the first undecided draw, so skipping one gains nothing. `upcoming` are the next to decide."""

    upcoming: list[UUID]

    @cached_property
    def test(self) -> SequentialTest:
        return SequentialTest(self.sample.population, float(self.sample.tuned_for or 0))

    @property
    def size(self) -> int:
        return len(self.marks)

    @property
    def bound(self) -> Fraction:
        return self.test.lower_bound(self.size, self.right)

    @cached_property
    def state(self) -> State:
        if self.target is None:
            return State.FAILED
        if self.test.passes(self.size, self.right, Fraction(self.target)):
            return State.PASSED
        has_ended = not self.upcoming or self.test.is_hopeless(self.size, self.right, Fraction(self.target))
        return State.FAILED if has_ended else State.OPEN


@dataclass(frozen=True)
class Rest:
    """The undrawn candidates that still wait as they were frozen, and how many others a reviewer has found wrong."""

    ids: list[UUID]
    found_wrong: int


def results_of(samples: Sequence[Sample]) -> list[Result]:
    marks: dict[int, dict[UUID, str]] = {sample.pk: {} for sample in samples if not sample.is_sequential}
    for row in sql.rows(sql.load("review/sampling/marks"), [sql.array(marks)]) if marks else []:
        marks[row["sample_id"]][row["assignment_id"]] = row["mark"]
    targets = {axes: sample_frames.target_of(axes) for axes in {tuple(sample.axis_codes) for sample in samples}}
    results: list[Result] = []
    for sample in samples:
        target = targets[tuple(sample.axis_codes)]
        results.append(_in_order(sample, target) if sample.is_sequential else Result(sample, marks[sample.pk], target))
    return results


def _in_order(sample: Sample, target: Decimal | None) -> SequentialResult:
    """Reads twice as far each time, so the work follows the decisions made and not the size of the set."""
    rows: list[dict[str, Any]] = []
    upcoming: list[UUID] = []
    last = 0
    while last < sample.size and len(upcoming) < LOOK_AHEAD:
        after, last = last, min(sample.size, max(FIRST_READ, 2 * last))
        rows += sql.rows(
            sql.load("review/sampling/marks_in_order"), {"sample": sample.pk, "after": after, "last": last}
        )
        upcoming = [row["assignment_id"] for row in rows if row["mark"] == Mark.UNDECIDED]
    decided = takewhile(lambda row: row["mark"] != Mark.UNDECIDED, rows)
    return SequentialResult(sample, {row["assignment_id"]: row["mark"] for row in decided}, target, upcoming)


def result_of(sample: Sample) -> Result:
    return results_of([sample])[0]


def rest_of(result: Result) -> Rest:
    return Rest(**sql.rows(sql.load("review/sampling/rest"), [result.sample.pk, result.size])[0])


def justifies(result: Result, rest: Rest) -> bool:
    """Whether the sample has passed, with a bound that meets the target for those of the rest that still wait."""
    if result.state != State.PASSED or result.target is None:
        return False
    return rounded(bound_for(result, rest, len(rest.ids))) >= result.target


def bound_for(result: Result, rest: Rest, count: int) -> Fraction:
    """The bound for `count` of the rest. Each one that is left out is taken to have been right, unless found wrong."""
    frozen = result.sample.population - result.size
    wrong = (1 - result.bound) * frozen - rest.found_wrong
    return max(Fraction(0), min(result.bound, 1 - wrong / count)) if count else result.bound


def rounded(bound: Fraction) -> Decimal:
    """Down, to a target's four places, so that it is still a bound and meets exactly the same targets."""
    return Decimal(floor(bound * 10_000)).scaleb(-4)


def find(sample_id: int, *, lock: bool = False) -> Sample:
    samples = Sample.objects.select_for_update() if lock else Sample.objects.all()
    if sample := samples.filter(pk=sample_id).first():
        return sample
    raise Refusal(_("There is no such sample."))


def basis(earlier: dict[str, Any], ids: Sequence[UUID]) -> dict[str, Any]:
    """What the request keeps. Refuses unless the sample justifies approving exactly these candidates now."""
    sample = find(earlier["id"])
    result = result_of(sample)
    rest = rest_of(result)
    if result.state == State.OPEN:
        raise Refusal(_("The sample is not finished. Decide its other candidates first."))
    if not set(ids) <= set(rest.ids):
        raise Stale(_("Some of these candidates have changed since the draw. Preview the rest again from the sample."))
    if result.target is None:
        raise Refusal(_("An axis of this sample has no coverage rule, so there is no target to meet."))
    bound = rounded(bound_for(result, rest, len(ids)))
    if result.state == State.FAILED or bound < result.target:
        raise Refusal(
            _("The bound for these candidates is %(bound)s, below the target of %(target)s. Review them one at a time.")
            % {"bound": score(bound), "target": exact(result.target)}
        )
    drawn: dict[str, list[str]] = {}
    for key, mark in sorted(result.marks.items()):
        drawn.setdefault(mark, []).append(str(key))
    return {
        "id": sample.pk,
        "filters": sample.filters,
        "population": sample.population,
        "size": result.size,
        "method": "sequential" if sample.is_sequential else "fixed",
        "right": result.right,
        "confidence_level": float(sample_bounds.CONFIDENCE_LEVEL),
        "lower_bound": float(bound),
        "target": float(result.target),
        # jsonb orders keys by length, so this name keeps the long list below the figures on every page.
        "drawn_assignment_ids": drawn,
    }
