"""Stops a form that was opened before another edit from overwriting it."""

from typing import Any

from django.utils.translation import gettext as _

from governance.core.errors import Stale
from governance.core.text import as_number


class StaleForm(Stale):
    """The row is not at the version that the editor saw."""


def version_of(row: Any) -> str:
    """The row's latest history entry. Triggers write one for every change, whoever makes it."""
    return str(row.history.order_by("-history_id").values_list("history_id", flat=True).first() or 0)


def check_version(row: Any, version: str | None) -> None:
    if not version:
        raise StaleForm(_("The form did not say which version it was opened on, so nothing was saved."))
    if version != version_of(row):
        raise StaleForm(_("%(name)s has changed since you opened this form, so nothing was saved.") % {"name": row})


def as_of(row: Any, version: str) -> Any | None:
    """The row as it was at `version`, if that is one of its versions."""
    entry = row.history.filter(history_id=as_number(version)).first()
    return entry and entry.instance
