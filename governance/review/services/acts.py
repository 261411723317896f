"""Notes what a reviewer does, so that they can undo it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from uuid import UUID

from django.contrib.auth.models import User

from governance.audit.recording import collecting
from governance.core import sql


@dataclass
class Receipt:
    """What the act will be called. With no `assignment_id`, it names the first row that was written."""

    kind: str
    assignment_id: UUID | None = None
    row_count: int = 0


_open: ContextVar[Receipt | None] = ContextVar("act", default=None)


@contextmanager
def one_act(reviewer: User, kind: str) -> Iterator[Receipt]:
    """Every decision and proposal in the block is undone together. Use it inside a service.

    `kind` is an `Act.Kind`. A block inside another belongs to the outer one.
    """
    if outer := _open.get():
        yield outer
        return
    receipt = Receipt(str(kind))
    token = _open.set(receipt)
    try:
        with collecting() as entries:
            yield receipt
    finally:
        _open.reset(token)
    if entries:
        params = {
            "user": reviewer.pk,
            "kind": str(receipt.kind),
            "events": [entry.id for entry in entries],
            "requests": [entry.request_code for entry in entries if entry.request_code],
            "assignment": receipt.assignment_id,
            "rows": receipt.row_count or sum(entry.row_count for entry in entries),
        }
        sql.execute(sql.load("review/undo/note_act"), params)
