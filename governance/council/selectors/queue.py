"""Selects council requests. Each query starts from the console's motions and probes the host's table by key."""

from django.contrib.auth.models import User
from django.db.models import OuterRef, Q, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from governance.core import sql
from governance.core.reads import Read, Row
from governance.core.roles import Capability, can
from governance.council.kinds import KINDS
from governance.council.models import Motion
from governance.council.selectors import voters
from governance.council.selectors.status import UNDECIDED
from governance.host.models import Request
from governance.host.selectors import standalone


def open_motions() -> QuerySet[Motion]:
    """Those that take votes now."""
    return _motions().filter(_is_open())


def closed_motions() -> QuerySet[Motion]:
    return _motions().exclude(_is_open())


def lapsed_motions() -> QuerySet[Motion]:
    """Overdue, or closed by another tool, but not yet marked so."""
    return closed_motions().filter(outcome=Motion.Outcome.OPEN)


def awaiting(user: User) -> list[int]:
    """The keys of the motions that wait for this person's vote."""
    if not can(user, Capability.DECIDE):
        return []
    return [pair["request_id"] for pair in _read_awaited(user_id=user.pk).alone()]


def read_count_awaiting(user: User) -> Read[int]:
    """Planning the count costs more than a page's own query, so it is left out while no request is open."""
    any_open = Read("SELECT 1 FROM governance.council_motion WHERE outcome = 'open' LIMIT 1", None, bool)
    return any_open.then(lambda is_open: len(awaiting(user)) if is_open else 0)


def awaited(motion: Motion) -> QuerySet[User]:
    """The people whose vote it waits for."""
    pairs = _read_awaited(request_id=motion.pk).alone()
    return voters.deciders().filter(pk__in=[pair["user_id"] for pair in pairs]).order_by("pk")


def _read_awaited(user_id: int | None = None, request_id: int | None = None) -> Read[list[Row]]:
    lone_kinds = [kind for kind, change in KINDS.items() if change.may_pass_alone]
    params = {"user": user_id, "request": request_id, "lone_kinds": lone_kinds, "standalone": standalone.MARK}
    return Read(sql.load("council/awaited"), params, list)


def _motions() -> QuerySet[Motion]:
    status = Subquery(Request.objects.filter(pk=OuterRef("pk")).values("status"))
    return Motion.objects.alias(host_status=Coalesce(status, Value(""), output_field=TextField()))


def _is_open() -> Q:
    return Q(outcome=Motion.Outcome.OPEN, expires_at__gt=timezone.now(), host_status__in=UNDECIDED)
