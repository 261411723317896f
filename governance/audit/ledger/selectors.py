"""Reads the ledger and its checks."""

from collections.abc import Collection

from governance.audit.ledger.problems import Problem
from governance.audit.ledger.sealing import head
from governance.audit.models import LedgerCheck, Seal

__all__ = ["entries_after", "head", "last_check", "problems_of"]


def entries_after(position: int = 0, *, limit: int = 100, actions: Collection[str] | None = None) -> list[Seal]:
    """The next seals in commit order, each with its `event`.

    A position becomes visible only after every lower one, so a reader who keeps the last misses nothing.
    """
    seals = Seal.objects.filter(position__gt=position).select_related("event").defer("covers")
    if actions is not None:
        seals = seals.filter(event__action__in=actions)
    return list(seals.order_by("position")[:limit])


def last_check() -> LedgerCheck | None:
    return LedgerCheck.objects.order_by("-pk").first()


def problems_of(check: LedgerCheck) -> list[Problem]:
    return [Problem(**stored) for stored in check.problems]
