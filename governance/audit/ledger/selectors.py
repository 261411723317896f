"""Reads the ledger and its checks."""

from collections.abc import Collection
from datetime import timedelta

from django.utils import timezone

from governance.audit.ledger.problems import Problem
from governance.audit.ledger.sealing import head
from governance.audit.models import LedgerCheck, Seal

__all__ = ["checked_up_to", "entries_after", "head", "last_check", "last_full_check", "problems_of"]

# Under a week, so that the seventh daily check is a full one even if it starts a little earlier in the day.
FULL_CHECK_AFTER = timedelta(days=6, hours=12)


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


def last_full_check() -> LedgerCheck | None:
    return LedgerCheck.objects.filter(skipped=0).order_by("-pk").first()


def checked_up_to() -> Seal | None:
    """The seal after which a daily check may start. There is none if a full check is due, or anything is in doubt."""
    last, full = last_check(), last_full_check()
    if not (last and last.intact and full and full.at > timezone.now() - FULL_CHECK_AFTER):
        return None
    return Seal.objects.filter(position=last.entries, hash=last.head).defer("covers").first()


def problems_of(check: LedgerCheck) -> list[Problem]:
    return [Problem(**stored) for stored in check.problems]
