"""What rests on an axis or a rule: assignments, entities and open requests."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from django.db.models import QuerySet

from governance.core import sql
from governance.council.models import Motion
from governance.council.selectors.queue import open_motions
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis

MOST_ROWS_COUNTED = 20_000


def zone_counts(codes: Sequence[str]) -> dict[str, Counter[str]]:
    """`zone_counts(codes)[axis_code][zone]` is how many active assignments are there."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row in sql.rows(sql.load("registry/zone_counts"), [list(codes)]):
        counts[row["axis_code"]][row["zone"]] = row["n"]
    return counts


def entities_on(axes: Sequence[Axis]) -> int | None:
    """Entities with a label or an assignment on these axes. None where there are too many to count quickly."""
    facets = [axis.facet_code for axis in axes if axis.facet_code]
    if not facets:
        return None if axes else 0
    params = {"axes": [axis.pk for axis in axes], "facets": facets, "bound": MOST_ROWS_COUNTED}
    return sql.value(sql.load("registry/entities_on_axes"), params)


def in_force() -> QuerySet[Axis]:
    """The axes that only the council changes. A deprecated one may come back, so it is among them."""
    return Axis.objects.filter(lifecycle_status__in=[Lifecycle.ACTIVE, Lifecycle.DEPRECATE]).order_by("pk")


def open_requests() -> QuerySet[Motion]:
    waiting = open_motions().select_related("request")
    return waiting.defer("request__proposed_action", "request__current_state").order_by("-pk")
