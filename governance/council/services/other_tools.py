"""Finds the requests that other tools filed, among any number of the console's own decisions.

The console may put no index on the host's table, so it notes their ids in a table of its own.
"""

from django.db import transaction
from django.db.models import Max

from governance.core import locks, sql
from governance.core.locks import Lock
from governance.core.transactions import service
from governance.council.actions import HANDLER
from governance.council.models import RequestScan
from governance.host.models import Request

# A page reads this many of the newest rows itself. Each scan reads them again, for writers that committed late.
RECENT = 1000
SCAN_EVERY = 200
LONGEST_SCAN_AFTER_FILING = 20_000
PAST_ANY_ID = 2**31


def keep_up(filed_id: int) -> None:
    """Scans after an occasional filing, so that neither a page nor a scheduler has to."""
    if filed_id % SCAN_EVERY == 0:
        transaction.on_commit(lambda: scan(most=LONGEST_SCAN_AFTER_FILING), robust=True)


@service
def scan(*, most: int = PAST_ANY_ID) -> None:
    """Notes the other tools' requests among the next `most` ids."""
    if not locks.try_lock(Lock.OTHER_TOOLS_SCAN):
        return
    done = _scanned()
    until = min(Request.objects.aggregate(last=Max("pk"))["last"] or 0, done + most)
    sql.execute(sql.load("council/note_other_requests"), {"after": done - RECENT, "until": until, "source": HANDLER})
    RequestScan.objects.update_or_create(pk=1, defaults={"last_id": until})


def is_behind() -> bool:
    """Whether some rows are neither scanned nor recent."""
    return Request.objects.filter(pk__gt=_scanned()).order_by("pk").values("pk")[RECENT:].exists()


def ids(*, limit: int, below: int | None = None, above: int | None = None) -> list[int]:
    """The ids nearest below one id, or nearest above one, or else the newest."""
    statement = sql.load("council/other_requests", direction="DESC" if above is None else "ASC")
    bounds = {"below": PAST_ANY_ID if below is None else below, "above": -PAST_ANY_ID if above is None else above}
    return sql.column(statement, bounds | {"limit": limit, "recent": RECENT, "source": HANDLER})


def _scanned() -> int:
    return RequestScan.objects.values_list("last_id", flat=True).first() or 0
