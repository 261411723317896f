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
from governance.council.selectors import other_requests
from governance.host.models import Request

SCAN_EVERY = 200
LONGEST_SCAN_AFTER_FILING = 20_000


def keep_up(filed_id: int) -> None:
    """Scans after an occasional filing, so that neither a page nor a scheduler has to."""
    if filed_id % SCAN_EVERY == 0:
        transaction.on_commit(lambda: scan(most=LONGEST_SCAN_AFTER_FILING), robust=True)


@service
def scan(*, most: int = other_requests.PAST_ANY_ID) -> None:
    """Notes the other tools' requests among the next `most` ids."""
    if not locks.try_lock(Lock.OTHER_TOOLS_SCAN):
        return
    done = other_requests.last_scanned()
    until = min(Request.objects.aggregate(last=Max("pk"))["last"] or 0, done + most)
    sql.execute(
        sql.load("council/note_other_requests"),
        {"after": done - other_requests.RECENT, "until": until, "source": HANDLER},
    )
    RequestScan.objects.update_or_create(pk=1, defaults={"last_id": until})
