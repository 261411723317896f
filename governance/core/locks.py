"""Every advisory lock's key. The locks end with the transaction, so they hold behind a pooler.

Take them in this order: a request, axes, the input gate, entities, then rows by key. The ledger's lock comes last.
"""

import time
from collections.abc import Iterable, Sequence
from enum import StrEnum

from django.db import OperationalError, connection
from django.utils.translation import gettext_lazy as _

from governance.core import failures, patience, sql

# Entities share this many locks, so that a batch of any size fits in PostgreSQL's lock table.
ENTITY_LOCKS = 128
SHORTEST_TURN_SECONDS = 0.5
# A request has time for few tries at having an axis alone, so each must outlast the ordinary work that shares it.
REQUEST_AXIS_SECONDS = 1

# The triggers that guard single cardinality take an axis's lock too, by this key.
_AXIS_KEY = "hashtext('governance.axis'), hashtext(code)"
_NAMED_KEY = "hashtext('governance'), hashtext(%s)"
_WITH_LONGER_WAIT = "SET LOCAL lock_timeout = {longer}; {statement}; SET LOCAL lock_timeout = {usual}"
# A role that may update only some columns can write to a table, but may not lock it.
_LOCK_IF_ALLOWED = """
IF has_table_privilege('{table}', 'INSERT, UPDATE, DELETE') THEN
    LOCK TABLE ONLY {table} IN ROW EXCLUSIVE MODE {waiting};
END IF;
"""
# OFFSET 0 keeps the planner from taking the locks before it has sorted them.
# lock_timeout starts afresh for each lock, so it is first cut to what is left of the statement's time.
_LOCK_ROWS = """
WITH wanted AS (
    SELECT DISTINCT axis_code COLLATE "C" AS code, hashtext(entity_code) & {last_slot} AS slot FROM ({rows}) r
)
SELECT set_config('lock_timeout', greatest({shortest}, {longest} - round(
           1000 * extract(epoch FROM clock_timestamp() - statement_timestamp())))::text, true),
       CASE WHEN slot IS NULL THEN pg_advisory_xact_lock_shared({axis_key})
            ELSE pg_advisory_xact_lock(hashtext('governance.entity'), slot) END
FROM (SELECT code, NULL::integer AS slot FROM wanted UNION SELECT NULL, slot FROM wanted
      ORDER BY code NULLS LAST, slot OFFSET 0) in_order
"""


class Lock(StrEnum):
    """A lock's key is a hash of its value."""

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
    LABEL_REMOVAL = "label_removal"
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
    TOPIC_INDEX = "topic_index"
    TOPICS = "topics"


# What to tell someone who did not get a lock in time.
OTHER_WORK = _("Other work of the console, of the same kind, has not finished yet.")
AXIS_IN_USE = _("This needs the axis to itself, and an import or a batch on it has not finished yet.")
AXIS_CHANGING = _("A change to this axis or its topics is being applied.")
LABELS_CHANGING = _("A batch, or a change to this axis or its topics, is being applied.")
HOLDERS = {
    Lock.GATE: _("An import into this axis has not finished yet."),
    Lock.IMPORT_ENTITIES: _("An import of entities has not finished yet."),
    Lock.TOPICS: _("Another change to this axis's topics has not finished yet."),
}


def lock(name: Lock, of: object = None, *, then: str = "", params: Sequence[object] = ()) -> None:
    """Waits for a lock. With `of`, such as an axis's code, there is one lock for each value.

    `then` is a statement with these `params`. It follows without a round trip, so a busy lock is held more briefly.
    """
    statement = sql.compose("SELECT pg_advisory_xact_lock({key}); {then}", key=_NAMED_KEY, then=then)
    _queue(statement, [_text(name, of), *params], HOLDERS.get(name, OTHER_WORK))


def try_lock(name: Lock, of: object = None) -> bool:
    return bool(sql.value(sql.compose("SELECT pg_try_advisory_xact_lock({key})", key=_NAMED_KEY), [_text(name, of)]))


def _text(name: Lock, of: object) -> str:
    return str(name) if of is None else f"{name}:{of}"


def lock_axes(codes: Iterable[str], *, exclusive: bool = False) -> None:
    """Decisions and proposals share an axis. A change to the axis or to its topics takes it alone.

    All who come later queue behind someone who waits to have it alone, so that wait is short, and is tried again.
    """
    function = "pg_advisory_xact_lock" if exclusive else "pg_advisory_xact_lock_shared"
    statement = sql.compose("SELECT {function}({key}) FROM unnest(%s::text[]) code", function=function, key=_AXIS_KEY)
    if exclusive:
        allowed = patience.current()
        is_request_with_time = allowed.has_deadline and allowed.left > REQUEST_AXIS_SECONDS
        seconds = REQUEST_AXIS_SECONDS if is_request_with_time else SHORTEST_TURN_SECONDS
        _queue(statement, [sorted(set(codes))], AXIS_IN_USE, seconds=seconds)
    else:
        _queue(statement, [sorted(set(codes))], AXIS_CHANGING)


def lock_entities(codes: Iterable[str]) -> None:
    """Serialises the writers of these entities' labels, so that a limit counted stays true."""
    rows = "SELECT NULL::text AS axis_code, unnest(%s::text[]) AS entity_code"
    lock_axes_and_entities(rows, [list(codes)])


def lock_axes_and_entities(rows: str, params: sql.Params) -> None:
    """Shares the `axis_code` and locks the `entity_code` of each row of a query, without fetching the rows."""
    waits = {"shortest": _milliseconds(SHORTEST_TURN_SECONDS / 2), "longest": _milliseconds(_turn_seconds())}
    statement = sql.compose(_LOCK_ROWS, rows=rows, axis_key=_AXIS_KEY, last_slot=str(ENTITY_LOCKS - 1), **waits)
    _queue(statement, params, LABELS_CHANGING)


def lock_for_writing(*tables: str) -> None:
    """Takes the locks that writes to these host tables would, but never waits for them.

    The transaction has usually read the table. If it waited, a migration that had built an index there and now altered
    the table would be ended at once as a deadlock. The next attempt waits instead, before it has read anything.
    """

    def statement(waiting: str) -> str:
        steps = "".join(sql.compose(_LOCK_IF_ALLOWED, table=table, waiting=waiting) for table in tables)
        return sql.compose("DO $$ BEGIN {steps} END $$", steps=steps)

    try:
        sql.execute(statement("NOWAIT"))
    except OperationalError as error:
        if failures.is_lock_wait(error):
            raise failures.TableTaken(statement(waiting="")) from error.__cause__
        raise


def _queue(statement: str, params: sql.Params, holder: object, seconds: float | None = None) -> None:
    """The host takes none of these locks, so their wait can be longer than the one for a table or a row."""
    allowed, began = patience.current(), time.monotonic()
    connection.ensure_connection()
    waits = {"longer": _milliseconds(seconds or _turn_seconds()), "usual": str(connection.connection.lock_wait_ms)}
    try:
        sql.execute(sql.compose(_WITH_LONGER_WAIT, statement=statement, **waits), params)
    except OperationalError as error:
        if failures.is_lock_wait(error):
            raise failures.TurnMissed(str(holder)) from error.__cause__
        raise
    finally:
        allowed.spend(began)


def _turn_seconds() -> float:
    return max(patience.current().for_a_turn, SHORTEST_TURN_SECONDS)


def _milliseconds(seconds: float) -> str:
    return str(round(1000 * seconds))
