"""The order of the queue, and the axes that are in it."""

from governance.registry.choices import Lifecycle
from governance.registry.models import Axis
from governance.review.models.assignment import Zone
from governance.review.selectors import tally

ORDER = ("-queue_rank", "-id")


def split_axes() -> tuple[list[str], dict[Axis, int]]:
    """Of the axes that have candidates: the codes of the active ones, and how many wait on each of the others."""
    waiting = {code: zones[Zone.CANDIDATE] for code, zones in tally.by_axis().items() if zones[Zone.CANDIDATE]}
    inactive = Axis.objects.filter(pk__in=waiting).exclude(lifecycle_status=Lifecycle.ACTIVE).order_by("pk")
    held = {axis: waiting.pop(axis.pk) for axis in inactive}
    return list(waiting), held
