"""Draws a sample, stops one, and previews the approval of its rest."""

import random
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.digests import digest
from governance.council.selectors import voters
from governance.review import sample_bounds
from governance.review.models import Batch, Sample
from governance.review.selectors import sample_frames, sample_results
from governance.review.selectors.assessment import Decision
from governance.review.selectors.sample_results import State
from governance.review.sequential_bounds import SequentialTest
from governance.review.services import batches
from governance.ui.content import exact

T = TypeVar("T")

LARGEST_SAMPLE = 2000


def pick(items: Sequence[T], size: int, chance: random.Random | None = None) -> list[T]:
    """A simple random sample, in random order. A draw passes no `chance`, so nobody can foresee or repeat it."""
    return (chance or random.SystemRandom()).sample(items, size)


@service
def draw(*, actor: User, query: str, size: int | None = None) -> Sample:
    """Freezes the candidates that the filters in `query` match, and draws `size` of them.

    With no size the sample is sequential: it draws an order, and stops as soon as it knows.
    Whatever becomes of the sample, none of its set is ever in another's.
    """
    require(actor, Capability.DECIDE)
    locks.lock(Lock.SAMPLE)
    frame = sample_frames.frame(actor, query)
    target = sample_frames.target_of(frame.axis_codes)
    if target is None or len(frame.rows) < 2:
        raise Refusal(_("Too few of these candidates can be sampled. Review them one at a time, or change the filter."))
    is_sequential = size is None
    if size is None:
        size = _most_draws(len(frame.rows), target)
    else:
        _check_size(len(frame.rows), target, size)
    ids = [row.id for row in frame.rows]
    drawn = pick(ids, size)
    sample = Sample.objects.create(
        filters=frame.filters.query,
        axis_codes=frame.axis_codes,
        population=len(ids),
        size=size,
        tuned_for=target if is_sequential else None,
        left_out=frame.left_out,
        drawn_by=actor.get_username(),
        drawn_by_id=actor.pk,
    )
    with recording(actor, "sample.draw", **_about(sample)) as entry:
        members = {
            "ids": sql.array(ids),
            "revisions": sql.array(row.revision for row in frame.rows),
            "picked": sql.array(drawn),
            "sequential": is_sequential,
        }
        sql.execute(sql.load("review/sampling/freeze"), members | {"sample": sample.pk})
        entry.details = {
            "filters": sample.filters,
            "population": len(ids),
            "size": size,
            "digest": digest(list(map(str, drawn)) if is_sequential else sorted(map(str, drawn))),
            "sequential": is_sequential,
        }
    return sample


@service
def stop(*, actor: User, sample_id: int) -> None:
    """Ends a sample early. Its undecided candidates stay in the queue. In a fixed sample they count as wrong."""
    require(actor, Capability.DECIDE)
    sample = sample_results.find(sample_id, lock=True)
    result = sample_results.result_of(sample)
    if not (result.state == State.OPEN if sample.is_sequential else result.undecided):
        raise Stale(_("This sample has already ended."))
    if sample.drawn_by_id != actor.pk and result.state == State.OPEN and _can_decide(sample.drawn_by_id):
        raise NotAllowed(_("Only %(name)s, who drew this sample, can stop it.") % {"name": sample.drawn_by})
    with recording(actor, "sample.stop", details={"undecided": result.undecided}, **_about(sample)):
        Sample.objects.filter(pk=sample.pk).update(stopped_at=Now(), size=result.size)


@service
def preview_rest(*, actor: User, sample_id: int) -> Batch:
    """The frozen preview of approving the rest. Its bound is worked out again when the batch commits."""
    ids = sample_results.rest_of(sample_results.result_of(sample_results.find(sample_id))).ids
    if not ids:
        raise Refusal(_("None of the rest is still waiting."))
    return batches.preview(actor=actor, decision=Decision.APPROVE, ids=ids, basis={"sample": {"id": sample_id}})


def _most_draws(population: int, target: Decimal) -> int:
    test = SequentialTest(population, float(target))
    if test.is_hopeless(0, 0, Fraction(target)):
        raise Refusal(_("This set is small for its target. Reviewing all of it may be as quick."))
    return test.most_draws


def _check_size(population: int, target: Decimal, size: int) -> None:
    largest = min(population - 1, LARGEST_SAMPLE)
    if not 1 <= size <= largest:
        raise Refusal(_("Choose a size from 1 to %(most)d.") % {"most": largest}, field="size")
    if sample_bounds.most_wrong(population, size, target) is None:
        raise Refusal(
            _("A sample of %(size)d could not reach the target of %(target)s even if all of it were right.")
            % {"size": size, "target": exact(target)},
            field="size",
        )


def _can_decide(user_id: int) -> bool:
    return voters.deciders().filter(pk=user_id).exists()


def _about(sample: Sample) -> dict[str, Any]:
    axis_code = sample.axis_codes[0] if len(sample.axis_codes) == 1 else None
    return {"subject": f"sample:{sample.pk}", "axis_code": axis_code, "row_count": sample.size}
