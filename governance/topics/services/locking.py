"""The locks that changes to topics take. Call these inside a service."""

from collections.abc import Collection

from governance.core import locks
from governance.core.locks import Lock
from governance.host.models import Request
from governance.registry.models import Axis
from governance.topics.models import WAITING, ProposedTopic
from governance.topics.selectors import vocabulary


def lock_topics(*axis_codes: str) -> None:
    """Those who propose, vote on or link an axis's topics take turns. Review and imports go on meanwhile."""
    codes = _with_same_topics(axis_codes)
    for code in codes:
        locks.lock(Lock.TOPICS, code)
    locks.lock_axes(codes)


def take_axis_alone(axis_code: str) -> None:
    """For the moment in which a topic that is in use changes. Call it after `lock_topics`."""
    locks.lock_axes(_with_same_topics([axis_code]), exclusive=True)


def _with_same_topics(axis_codes: Collection[str]) -> list[str]:
    sources = Axis.objects.filter(pk__in=axis_codes).values("vocabulary_source")
    return sorted({*axis_codes, *vocabulary.axes().filter(vocabulary_source__in=sources).values_list("pk", flat=True)})


def lock_waiting(axis_code: str, codes: Collection[str]) -> None:
    """The requests that hold these topics, then their axis: the order in which a vote takes them."""
    holding = ProposedTopic.objects.filter(code__in=codes, state__in=WAITING).values("motion")
    list(Request.objects.filter(pk__in=holding).order_by("pk").select_for_update(no_key=True).values_list("pk"))
    lock_topics(axis_code)
