"""The console's own index of the host's topics. It is a cache: whoever reads it calls `refresh` first."""

import time
from dataclasses import dataclass

from governance.core import patience, sql
from governance.core.locks import Lock

ROWS_A_STATEMENT = 5000
# While another session brings the index up to date, a reader waits this long, and then takes it as it is.
PATIENCE_SECONDS = 2


@dataclass(frozen=True)
class Totals:
    """`official_digest` changes whenever an active or deprecated topic of the facet does."""

    topics: int = 0
    active: int = 0
    waiting: int = 0
    official_digest: str = "0"

    def size(self, *, official: bool) -> int:
        return self.topics - self.waiting if official else self.topics


def refresh(*, exact: bool = False) -> None:
    """A large taxonomy is watched through counters that can lag by seconds. `exact` reads every row instead."""
    allowed = patience.current()
    deadline = time.monotonic() + min(PATIENCE_SECONDS, allowed.left)
    params = [exact, ROWS_A_STATEMENT, str(Lock.TOPIC_INDEX)]
    while (state := sql.value("SELECT governance.refresh_topic_index(%s, %s, %s)", params)) != "fresh":
        if state == "busy":
            if (now := time.monotonic()) > deadline:
                return
            time.sleep(0.02)
            allowed.spend(now)


def totals(facet_code: str | None) -> Totals:
    refresh()
    found = sql.rows(
        "SELECT t.topics, t.active, t.waiting, t.official_digest FROM governance.topic_totals t"
        " JOIN public.taxonomy_facets f ON f.id = t.facet_id WHERE f.code = %s",
        [facet_code],
    )
    return Totals(**found[0]) if found else Totals()
