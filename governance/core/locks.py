"""Locks that end with the transaction, so they hold behind a pooler.

Take them in this order: a request, axes, entities, then rows by key. The ledger's lock comes last.
"""

from collections.abc import Iterable

from governance.core import sql

# Entities share this many locks, so that a batch of any size fits in PostgreSQL's lock table.
ENTITY_LOCKS = 128


def lock(name: str) -> None:
    """Waits for the lock called `name`."""
    sql.execute("SELECT pg_advisory_xact_lock(hashtext('governance'), hashtext(%s))", [name])


def try_lock(name: str) -> bool:
    return bool(sql.value("SELECT pg_try_advisory_xact_lock(hashtext('governance'), hashtext(%s))", [name]))


def lock_axes(codes: Iterable[str], *, exclusive: bool = False) -> None:
    """Decisions and proposals share an axis. A change to the axis or to its topics takes it alone."""
    function = "pg_advisory_xact_lock" if exclusive else "pg_advisory_xact_lock_shared"
    sql.execute(
        f"SELECT {function}(hashtext('governance.axis'), hashtext(code)) FROM unnest(%s::text[]) code",
        [sorted(set(codes))],
    )


def lock_entities(codes: Iterable[str]) -> None:
    """Serialises the writers of these entities' labels, so that a limit counted stays true."""
    sql.execute(
        "SELECT pg_advisory_xact_lock(hashtext('governance.entity'), slot)"
        " FROM (SELECT DISTINCT hashtext(code) & %s AS slot FROM unnest(%s::text[]) code ORDER BY 1) slots",
        [ENTITY_LOCKS - 1, list(codes)],
    )
