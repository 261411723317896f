"""Refuses an action on something that has changed since the actor saw it."""

from typing import Any

from governance.core.errors import Stale


class StaleForm(Stale):
    """The form was opened on an earlier version. Its page shows the present one, and keeps what was typed."""


def latest_version(history: Any) -> int:
    """The latest entry of a row's or a table's history, or 0. Triggers write one for each change, whoever makes it."""
    return history.order_by("-history_id").values_list("history_id", flat=True).first() or 0


def check_unchanged(seen: object, current: object, message: str) -> None:
    """Call it under the lock that keeps `current` true. A form that lost its `seen` is refused like a stale one."""
    if seen != current:
        raise StaleForm(message)
