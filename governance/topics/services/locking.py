"""The locks that changes to topics take. Call these inside a service."""

from collections.abc import Collection

from governance.core import locks
from governance.host.models import Request
from governance.registry.models import Axis
from governance.topics.models import WAITING, ProposedTopic
from governance.topics.selectors import vocabulary


def lock_topics(axis_code: str) -> None:
    """Takes the axis alone, with any other axis that has the same topics."""
    source = Axis.objects.filter(pk=axis_code).values("vocabulary_source")
    sharing = vocabulary.axes().filter(vocabulary_source__in=source).values_list("pk", flat=True)
    locks.lock_axes([axis_code, *sharing], exclusive=True)


def lock_waiting(axis_code: str, codes: Collection[str]) -> None:
    """The requests that hold these topics, then their axis: the order in which a vote takes them."""
    holding = ProposedTopic.objects.filter(code__in=codes, state__in=WAITING).values("motion")
    list(Request.objects.filter(pk__in=holding).order_by("pk").select_for_update(no_key=True).values_list("pk"))
    lock_topics(axis_code)
