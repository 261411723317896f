"""Keeps the counts of enriched and pending births, so that a page only reads them."""

from django.utils import timezone

from governance.core import locks, sql
from governance.core.actors import Actor
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.identity.models import CollectionCount
from governance.identity.selectors import owners, sources


@service
def recount(*, actor: Actor) -> list[CollectionCount]:
    """Reads every birth once."""
    require(actor, Capability.ADMINISTER)
    owners.require_columns()
    locks.lock(Lock.ENRICHMENT)
    rows = sql.rows(sql.load("identity/enrich/census", pending=owners.PENDING), {"unknown": owners.UNKNOWN_OWNER})
    now = timezone.now()
    tables = sources.find([row["collection"] for row in rows])
    counts = [CollectionCount(**row, source=tables[row["collection"]].state, counted_at=now) for row in rows]
    CollectionCount.objects.all().delete()
    return CollectionCount.objects.bulk_create(sorted(counts, key=lambda count: count.collection))


def advance(first: int, last: int) -> None:
    """Counts a batch as enriched. Call it just before the batch is written."""
    sql.execute(sql.load("identity/enrich/advance_census", pending=owners.PENDING), {"first": first, "last": last})
