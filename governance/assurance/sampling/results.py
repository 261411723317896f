"""What a sample shows. Nothing is stored: the result is read from the decisions, so it cannot disagree with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import floor
from uuid import UUID

from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.assurance.models import Sample
from governance.assurance.sampling import bounds, frames
from governance.core import sql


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
    """Only a candidate that was approved singly, as it was drawn, is right. So no omission can raise the bound."""

    sample: Sample
    marks: dict[UUID, str]
    target: Decimal | None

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
        return self.sample.size - self.right - self.undecided

    @property
    def bound(self) -> Fraction:
        """With every undecided candidate counted as wrong."""
        return bounds.lower_bound(self.sample.population, self.sample.size, self.right)

    @cached_property
    def most_wrong(self) -> int | None:
        return None if self.target is None else bounds.most_wrong(self.sample.population, self.sample.size, self.target)

    @property
    def state(self) -> State:
        if self.most_wrong is None or self.wrong > self.most_wrong:
            return State.FAILED
        return State.OPEN if self.undecided else State.PASSED


@dataclass(frozen=True)
class Rest:
    """The undrawn candidates that still wait as they were frozen, and how many others a reviewer has found wrong."""

    ids: list[UUID]
    found_wrong: int


def results_of(samples: Sequence[Sample]) -> list[Result]:
    if not samples:
        return []
    marks: dict[int, dict[UUID, str]] = {sample.pk: {} for sample in samples}
    for row in sql.rows(sql.load("assurance/sampling/marks"), [sql.array(marks)]):
        marks[row["sample_id"]][row["assignment_id"]] = row["mark"]
    targets = {axes: frames.target_of(axes) for axes in {tuple(sample.axis_codes) for sample in samples}}
    return [Result(sample, marks[sample.pk], targets[tuple(sample.axis_codes)]) for sample in samples]


def result_of(sample: Sample) -> Result:
    return results_of([sample])[0]


def rest_of(sample: Sample) -> Rest:
    return Rest(**sql.rows(sql.load("assurance/sampling/rest"), [sample.pk])[0])


def bound_for(result: Result, rest: Rest, count: int) -> Fraction:
    """The bound for `count` of the rest. Each one that is left out is taken to have been right, unless found wrong."""
    frozen = result.sample.population - result.sample.size
    wrong = (1 - result.bound) * frozen - rest.found_wrong
    return max(Fraction(0), min(result.bound, 1 - wrong / count)) if count else result.bound


def rounded(bound: Fraction) -> Decimal:
    """Down, to a target's four places, so that it is still a bound and meets exactly the same targets."""
    return Decimal(floor(bound * 10_000)).scaleb(-4)
