"""Attributes a service's writes: who, why, under which request and through which channel."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.utils.translation import gettext as _

from governance.audit.ledger import sealing
from governance.audit.models import Event
from governance.audit.selectors import spans
from governance.core import sql
from governance.core.actors import Actor, current_channel, name_of, user_id_of
from governance.core.errors import Refusal
from governance.core.text import is_storable, made_storable

LONGEST_REASON = 4000
NUMBER_AND_ANNOUNCE = """
SELECT number, set_config('governance.event', jsonb_set(%s::jsonb, '{id}', to_jsonb(number))::text, true)
FROM nextval('governance.audit_event_id_seq') number
"""


@dataclass
class Recording:
    """The entry being written. A service fills in `row_count`, `details` and the like as it learns them."""

    action: str
    actor: str
    actor_id: int | None
    channel: str
    reason: str
    request_code: str | None = None
    axis_code: str | None = None
    subject: str = ""
    row_count: int = 1
    details: dict[str, Any] = field(default_factory=dict)
    id: int = 0

    def under_request(self, code: str) -> None:
        """History written from here on names this request."""
        self.request_code = code
        _announce(self)


_current: ContextVar[Recording | None] = ContextVar("recording", default=None)
_collected: ContextVar[list[Recording] | None] = ContextVar("collected", default=None)


def current() -> Recording:
    if entry := _current.get():
        return entry
    raise RuntimeError("This write must happen inside audit.recording.recording().")


@contextmanager
def recording(
    actor: Actor, action: str, *, reason: str = "", savepoint: bool = True, **known: Any
) -> Iterator[Recording]:
    """Everything written inside the block belongs to one audit entry.

    Use it inside a service, once its locks are held. Set `row_count` to 0 if the block changed
    nothing, and no entry is left. The entry joins the ledger as the transaction commits.
    With no `savepoint`, an error in the block leaves the service nothing to do but fail.
    """
    if not connection.in_atomic_block:
        raise RuntimeError("recording() must run inside a service's transaction.")
    entry = Recording(action, name_of(actor), user_id_of(actor), current_channel(), clean_reason(reason), **known)
    outer = _current.get()
    token = _current.set(entry)
    try:
        # The savepoint takes back the block's rows and its attribution, even if the caller catches the error.
        with transaction.atomic(savepoint=savepoint):
            entry.id = sql.value(NUMBER_AND_ANNOUNCE, [_context(entry)])
            yield entry
            _keep(entry, outer)
    finally:
        _current.reset(token)


@contextmanager
def collecting() -> Iterator[list[Recording]]:
    """Gives the list of the entries that the block leaves."""
    entries: list[Recording] = []
    token = _collected.set(entries)
    try:
        yield entries
    finally:
        _collected.reset(token)


def _keep(entry: Recording, outer: Recording | None) -> None:
    # History that was written is never left without its entry, whatever the service counted.
    entry.row_count = entry.row_count or sum(span.rows().count() for span in spans.of_event(entry.id))
    if not entry.row_count:
        _announce(outer)
        return
    entry.subject = made_storable(str(entry.subject))
    details = json.dumps(entry.details, cls=DjangoJSONEncoder)
    sql.execute(sql.load("audit/keep_entry"), vars(entry) | {"details": details, "outer": _context(outer)})
    sealing.seal_at_commit(Event(**vars(entry)))
    if (entries := _collected.get()) is not None:
        entries.append(entry)


def clean_reason(reason: str | None, *, required: bool = False) -> str:
    reason = (reason or "").strip()
    if required and not reason:
        raise Refusal(_("Give a reason."), field="reason")
    if "\0" in reason:
        raise Refusal(_("The reason contains a NUL character."), field="reason")
    if not is_storable(reason):
        raise Refusal(_("The reason is not valid Unicode text."), field="reason")
    if len(reason) > LONGEST_REASON:
        raise Refusal(_("The reason is longer than %(most)d characters.") % {"most": LONGEST_REASON}, field="reason")
    return reason


def _announce(entry: Recording | None) -> None:
    """Tells the history triggers. The setting ends with the transaction, and they trust it only from the console."""
    sql.execute("SELECT set_config('governance.event', %s, true)", [_context(entry)])


def _context(entry: Recording | None) -> str:
    if entry is None:
        return ""
    names = ("id", "actor", "actor_id", "channel", "reason", "request_code")
    return json.dumps({name: getattr(entry, name) for name in names})
