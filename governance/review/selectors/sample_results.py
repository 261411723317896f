"""What a sample shows. Nothing is stored: the result is read from the decisions, so it cannot disagree with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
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
from governance.ui.content import score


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
class Rest:
    """The undrawn candidates that still wait as they were frozen, and how many others a reviewer has found wrong."""

    ids: list[UUID]
    found_wrong: int


def results_of(samples: Sequence[Sample]) -> list[Result]:
    if not samples:
        return []
    marks: dict[int, dict[UUID, str]] = {sample.pk: {} for sample in samples}
    for row in sql.rows(sql.load("review/sampling/marks"), [sql.array(marks)]):
        marks[row["sample_id"]][row["assignment_id"]] = row["mark"]
    targets = {axes: sample_frames.target_of(axes) for axes in {tuple(sample.axis_codes) for sample in samples}}
    return [Result(sample, marks[sample.pk], targets[tuple(sample.axis_codes)]) for sample in samples]


def result_of(sample: Sample) -> Result:
    return results_of([sample])[0]


def rest_of(sample: Sample) -> Rest:
    return Rest(**sql.rows(sql.load("review/sampling/rest"), [sample.pk])[0])


def bound_for(result: Result, rest: Rest, count: int) -> Fraction:
    """The bound for `count` of the rest. Each one that is left out is taken to have been right, unless found wrong."""
    frozen = result.sample.population - result.sample.size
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
    result, rest = result_of(sample), rest_of(sample)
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
            % {"bound": score(bound), "target": score(result.target)}
        )
    drawn: dict[str, list[str]] = {}
    for key, mark in sorted(result.marks.items()):
        drawn.setdefault(mark, []).append(str(key))
    return {
        "id": sample.pk,
        "filters": sample.filters,
        "population": sample.population,
        "size": sample.size,
        "right": result.right,
        "confidence_level": float(sample_bounds.CONFIDENCE_LEVEL),
        "lower_bound": float(bound),
        "target": float(result.target),
        # jsonb orders keys by length, so this name keeps the long list below the figures on every page.
        "drawn_assignment_ids": drawn,
    }
