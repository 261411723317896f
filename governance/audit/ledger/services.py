"""Checks the ledger, and keeps the result."""

import re
from collections.abc import Callable

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.ledger import selectors
from governance.audit.ledger.problems import Kind
from governance.audit.ledger.walk import Walk
from governance.audit.models import LedgerCheck
from governance.core import locks, sql
from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service

# Nothing outside pg_catalog may stand in for a function or an operator. A scan for each chunk would be quadratic.
SETTINGS = "SET LOCAL search_path = pg_catalog, pg_temp; SET LOCAL enable_seqscan = off; SET LOCAL jit = off"


def verify(
    *, actor: Actor, expect_head: str = "", daily: bool = False, progress: Callable[[int], None] = lambda done: None
) -> LedgerCheck:
    """Checks one snapshot of the database, and blocks no writer. `expect_head` may be any earlier head.

    A `daily` check covers only what is new since the last one, unless a full check is due.
    The result is stored, unless the database is read-only, as a standby is.
    """
    require(actor, Capability.READ)
    expect_head = clean_head(expect_head)
    walk, writable = _walk(expect_head, daily, progress, outermost=not connection.in_atomic_block)
    check = LedgerCheck(
        at=timezone.now(),
        actor=name_of(actor),
        entries=walk.entries,
        skipped=walk.skipped,
        head=walk.head,
        expected_head=expect_head,
        intact=not walk.problems,
        problems=[vars(problem) for problem in walk.problems],
    )
    if writable:
        check.save()
    return check


@service
def _walk(expect_head: str, daily: bool, progress: Callable[[int], None], *, outermost: bool) -> tuple[Walk, bool]:
    """Also says whether the database is writable."""
    if outermost:
        sql.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
    sql.execute(SETTINGS)
    if not locks.try_lock(Lock.LEDGER_CHECK):
        raise Refusal(_("Another check of the ledger is running. Wait for its result."))
    last_good = LedgerCheck.objects.filter(intact=True).order_by("-pk").values_list("head", flat=True).first()
    # Only a walk from the start can find an expected head, which may be of any age.
    after = selectors.checked_up_to() if daily and not expect_head else None
    walk = Walk([(last_good or "", Kind.CUT_SHORT), (expect_head, Kind.HEAD_MISSING)], after)
    walk.run(progress)
    writable = sql.value("SHOW transaction_read_only") == "off"
    transaction.set_rollback(True)  # Ends the settings, also inside a caller's transaction.
    return walk, writable


def clean_head(expect_head: str) -> str:
    expect_head = expect_head.strip().lower()
    if expect_head and not re.fullmatch("[0-9a-f]{64}", expect_head):
        raise Refusal(_("A head is 64 hexadecimal digits."), field="expect_head")
    return expect_head
