"""Lists the requests that other tools filed: those that a scan has noted, and those too new for that."""

from governance.core import sql
from governance.council.actions import HANDLER
from governance.council.models import RequestScan
from governance.host.models import Request

# A page reads this many of the newest rows itself. Each scan reads them again, for writers that committed late.
RECENT = 1000
PAST_ANY_ID = 2**31


def is_behind() -> bool:
    """Whether some rows are neither scanned nor recent."""
    return Request.objects.filter(pk__gt=last_scanned()).order_by("pk").values("pk")[RECENT:].exists()


def ids(*, limit: int, below: int | None = None, above: int | None = None) -> list[int]:
    """The ids nearest below one id, or nearest above one, or else the newest."""
    statement = sql.load("council/other_requests", direction="DESC" if above is None else "ASC")
    bounds = {"below": PAST_ANY_ID if below is None else below, "above": -PAST_ANY_ID if above is None else above}
    return sql.column(statement, bounds | {"limit": limit, "recent": RECENT, "source": HANDLER})


def last_scanned() -> int:
    return RequestScan.objects.values_list("last_id", flat=True).first() or 0
