"""What awaits a reader, from counters and index ends alone."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import F

from governance.assurance.models import Sample
from governance.core import sql
from governance.council.models import Motion
from governance.council.selectors import queue
from governance.registry.models import Axis
from governance.review.selectors import notes, tally
from governance.review.selectors import queue as review_queue
from governance.review.selectors import sample_results as results

LISTED = 5


def awaiting(user: User) -> dict[str, Any]:
    keys = queue.awaiting(user)
    motions = Motion.objects.filter(pk__in=keys).order_by("expires_at", "pk")
    samples = Sample.objects.filter(drawn_by_id=user.pk, stopped_at=None).order_by("-pk")[:LISTED]
    return {
        "by_people": review_queue.by_people(list(review_queue.split_axes()[0])),
        "asked": len(notes.asked_of(user)),
        "vote_count": len(keys),
        "votes": motions.annotate(request_code=F("request__code"))[:LISTED],
        "samples": [result for result in results.results_of(list(samples)) if result.state == results.State.OPEN],
    }


def queues() -> list[dict[str, Any]]:
    rows, counts = sql.rows(sql.load("console/queues")), tally.by_axis()
    axes = Axis.objects.in_bulk([row["axis_code"] for row in rows])
    return [row | {"axis": axes[row["axis_code"]], "counts": counts[row["axis_code"]]} for row in rows]
