"""Every advisory lock's key. The locks end with the transaction, so they hold behind a pooler.

Take them in this order: a request, axes, the input gate, entities, then rows by key. The ledger's lock comes last.
"""

from collections.abc import Iterable
from enum import StrEnum

from governance.core import sql

# Entities share this many locks, so that a batch of any size fits in PostgreSQL's lock table.
ENTITY_LOCKS = 128

# The triggers that guard single cardinality take an axis's lock too, by this key.
_AXIS_KEY = "hashtext('governance.axis'), hashtext(code)"
_NAMED_KEY = "hashtext('governance'), hashtext(%s)"
# OFFSET 0 keeps the planner from taking the locks before it has sorted them.
_LOCK_ROWS = """
WITH wanted AS (
    SELECT DISTINCT axis_code COLLATE "C" AS code, hashtext(entity_code) & {last_slot} AS slot FROM ({rows}) r
)
SELECT CASE WHEN slot IS NULL THEN pg_advisory_xact_lock_shared({axis_key})
            ELSE pg_advisory_xact_lock(hashtext('governance.entity'), slot) END
FROM (SELECT code, NULL::integer AS slot FROM wanted UNION SELECT NULL, slot FROM wanted
      ORDER BY code NULLS LAST, slot OFFSET 0) in_order
"""


class Lock(StrEnum):
    """Two versions of the console may run side by side during an upgrade, so a value never changes."""

    ALIAS = "alias"
    DEMO = "demo"
    ENRICHMENT = "enrich"
    EXPLORER_SETTINGS = "explorer.settings"
    EXPLORER_SOURCES = "explorer.sources"
    GATE = "gate"
    HOST_UPGRADE = "upgrade_host"
    IMPORT_ENTITIES = "import_entities"
    JOB = "job"
    JOB_START = "job.start"
    LEDGER = "ledger"
    LEDGER_CHECK = "ledger.check"
    NODE_SUPPLY = "explorer.supply"
    OTHER_TOOLS_SCAN = "council.scan"
    PEOPLE = "people"
    REGISTRY = "registry"
    SAMPLE = "sample"
    SCAN = "scan"
    SECOND_FACTOR = "second_factor"
    SETUP = "setup"


def lock(name: Lock, of: object = None) -> None:
    """Waits for a lock. With `of`, such as an axis's code, there is one lock for each value."""
    sql.execute(sql.compose("SELECT pg_advisory_xact_lock({key})", key=_NAMED_KEY), [_text(name, of)])


def try_lock(name: Lock, of: object = None) -> bool:
    return bool(sql.value(sql.compose("SELECT pg_try_advisory_xact_lock({key})", key=_NAMED_KEY), [_text(name, of)]))


def _text(name: Lock, of: object) -> str:
    return str(name) if of is None else f"{name}:{of}"


def lock_axes(codes: Iterable[str], *, exclusive: bool = False) -> None:
    """Decisions and proposals share an axis. A change to the axis or to its topics takes it alone."""
    function = "pg_advisory_xact_lock" if exclusive else "pg_advisory_xact_lock_shared"
    statement = sql.compose("SELECT {function}({key}) FROM unnest(%s::text[]) code", function=function, key=_AXIS_KEY)
    sql.execute(statement, [sorted(set(codes))])


def lock_entities(codes: Iterable[str]) -> None:
    """Serialises the writers of these entities' labels, so that a limit counted stays true."""
    rows = "SELECT NULL::text AS axis_code, unnest(%s::text[]) AS entity_code"
    lock_axes_and_entities(rows, [list(codes)])


def lock_axes_and_entities(rows: str, params: sql.Params) -> None:
    """Shares the `axis_code` and locks the `entity_code` of each row of a query, without fetching the rows."""
    sql.execute(sql.compose(_LOCK_ROWS, rows=rows, axis_key=_AXIS_KEY, last_slot=str(ENTITY_LOCKS - 1)), params)
