"""What is known of the rows that a batch would approve unseen: about how many are wrong, and any failed sample."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.review.limits import SHEET_SIZE
from governance.review.models import Sample
from governance.review.selectors import approval_rates, sample_frames, sample_results

LISTED_GROUPS = 10


class Doubt(models.TextChoices):
    BELOW_TARGET = "below_target", _("Candidates like these have been approved less often than the target asks.")
    UNKNOWN = "unknown", _("Too few candidates like these have been reviewed to say how many are wrong.")
    FAILED_SAMPLE = "failed_sample", _("Some of these were in the set of a sample that failed.")


def outlook(ids: Sequence[UUID]) -> dict[str, Any]:
    """Plain JSON, since the request keeps it. With any `doubts`, the batch needs a reason."""
    rates = approval_rates.of_rows(ids)
    known = sum(rate.rows for rate in rates if rate.share is not None)
    right = sum(rate.rows * rate.share for rate in rates if rate.share is not None)
    target = sample_frames.target_of({rate.axis_code for rate in rates})
    # To a target's four places, so that a rate that equals the target is not a hair below it.
    precision = round(right / known, 4) if known else None
    failed = _failed_samples(ids)
    doubts = {
        Doubt.BELOW_TARGET: precision is not None and target is not None and precision < float(target),
        Doubt.UNKNOWN: len(ids) - known > SHEET_SIZE,
        Doubt.FAILED_SAMPLE: bool(failed),
    }
    return {
        "known": known,
        "unknown": len(ids) - known,
        "expected_wrong": round(known - right),
        "expected_precision": precision,
        "target": None if target is None else float(target),
        "groups": [vars(rate) for rate in rates[:LISTED_GROUPS]],
        "failed_samples": failed,
        "doubts": [doubt.value for doubt, holds in doubts.items() if holds],
    }


def has_new_doubts(shown: Mapping[str, Any], ids: Sequence[UUID]) -> bool:
    """Rates move with each decision that anyone makes. Only a doubt that the preview did not show outdates it."""
    return not set(outlook(ids)["doubts"]) <= set(shown["doubts"])


def _failed_samples(ids: Sequence[UUID]) -> list[dict[str, int]]:
    if not Sample.objects.exists():
        return []
    covering = {
        row["sample_id"]: row["rows"] for row in sql.rows(sql.load("review/sampling/covering"), [sql.array(ids)])
    }
    results = sample_results.results_of(list(Sample.objects.filter(pk__in=covering).order_by("pk")))
    return [
        {"id": result.sample.pk, "rows": covering[result.sample.pk], "right": result.right, "wrong": result.wrong}
        for result in results
        if result.state == sample_results.State.FAILED
    ]
