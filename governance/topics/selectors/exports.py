"""An axis's official and deprecated topics as a file."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.registry.models import Axis
from governance.topics.selectors import stored
from governance.topics.vocabularies import writers


def export(axis: Axis, format: str) -> tuple[int, Iterator[bytes]]:
    """How many topics there are, and the file's content."""
    if not axis.facet_code:
        cause = _("Axis %(axis)s has no topics, because its vocabulary source names no facet.")
        raise Refusal(cause % {"axis": axis.pk}, field="axis")
    drafts = list(stored.drafts(axis).values())
    return len(drafts), writers.write(drafts, format, axis_code=axis.pk, title=str(axis))
