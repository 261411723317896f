"""Runs enrichment: one transaction lists the work, then one for each batch writes it."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal, Stale
from governance.core.locks import Lock
from governance.core.transactions import service
from governance.identity.models import CollectionCount, EnrichedBirth, EnrichmentRun
from governance.identity.selectors import owners
from governance.identity.services import census, worklist

BATCH_SIZE = 5000
LARGEST_BATCH = 100_000


@dataclass(frozen=True)
class Enrichment:
    visited: int
    changed: int
    resumed: bool
    collections: list[CollectionCount]


def enrich(
    *,
    actor: Actor,
    refresh: bool = False,
    keep_addresses: bool = False,
    batch_size: int = BATCH_SIZE,
    progress: Callable[[str], None] = lambda text: None,
) -> Enrichment:
    """Fills the pending births, and with `refresh` revisits the rest. Runs at the same time share the batches.

    With `keep_addresses`, it leaves `canonical_address` as it is.
    """
    if not 1 <= batch_size <= LARGEST_BATCH:
        raise Refusal(_("The batch size must be between 1 and %(most)d.") % {"most": LARGEST_BATCH})
    total, resumed = _start(actor, refresh, keep_addresses, progress)
    visited = changed = 0
    while batch := _write_batch(actor, refresh, keep_addresses, batch_size):
        visited, changed = visited + batch[0], changed + batch[1]
        progress(_("Births visited: %(done)d of %(total)d") % {"done": visited, "total": total})
    if changed:
        census.recount(actor=actor)
    return Enrichment(visited, changed, resumed, list(CollectionCount.objects.order_by("collection")))


@service
def _start(actor: Actor, refresh: bool, keep_addresses: bool, progress: Callable[[str], None]) -> tuple[int, bool]:
    counts = census.recount(actor=actor)
    filled = not keep_addresses or EnrichmentRun.objects.filter(addresses_filled=True).exists()
    run = EnrichmentRun(actor=name_of(actor), refresh=refresh, addresses_filled=filled)
    unfinished = EnrichmentRun.objects.filter(finished_at=None, refresh=refresh).first()
    if unfinished and refresh:
        run.resumed_at = max((key for key in (unfinished.reached, unfinished.resumed_at) if key), default=None)
    EnrichmentRun.objects.all().delete()
    run.save()
    names = [count.collection for count in counts if count.pending or (refresh and count.enriched)]
    listed = worklist.fill(run, names, lambda name: progress(_("Reading %(table)s") % {"table": name}))
    return listed, unfinished is not None


@service
def _write_batch(actor: Actor, refresh: bool, keep_addresses: bool, size: int) -> tuple[int, int] | None:
    """How many births it visited and changed, or None once the work is done."""
    locks.lock(Lock.ENRICHMENT)
    run = EnrichmentRun.objects.get()
    if refresh and not run.refresh:
        raise Stale(_("Another run of enrich took over before this refresh was done. Start the refresh again."))
    # Compiling the statement would take longer than running it on one batch.
    sql.execute("SET LOCAL jit = off")
    batch = sql.rows(sql.load("identity/enrich/next_batch"), {"after": run.reached, "size": size})[0]
    if not batch["size"]:
        EnrichmentRun.objects.filter(finished_at=None).update(finished_at=timezone.now())
        return None
    census.advance(batch["first"], batch["last"])
    details = {"first_birth_id": batch["first"], "last_birth_id": batch["last"], "refresh": run.refresh}
    with recording(actor, "birth.enrich", subject="birth_registry", details=details) as entry:
        statement = sql.load("identity/enrich/write", pending=owners.PENDING)
        params = batch | {"refresh": run.refresh, "keep_addresses": keep_addresses, "unknown": owners.UNKNOWN_OWNER}
        entry.row_count = host_writes.write(EnrichedBirth, "~", statement, params)
    sql.execute("DELETE FROM governance.enrichment_worklist WHERE birth_id BETWEEN %(first)s AND %(last)s", batch)
    run.reached, run.changed = batch["last"], run.changed + entry.row_count
    run.save()
    return batch["size"], entry.row_count
