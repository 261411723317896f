"""Stops a form that was opened before another edit from overwriting it."""

from typing import Any

from django.utils.translation import gettext as _

from governance.core.text import as_number
from governance.core.versions import StaleForm as StaleForm
from governance.core.versions import check_unchanged, latest_version


def version_of(row: Any) -> str:
    return str(latest_version(row.history))


def check_version(row: Any, version: str | None) -> None:
    if not version:
        raise StaleForm(_("The form did not say which version it was opened on, so nothing was saved."))
    message = _("%(name)s has changed since you opened this form, so nothing was saved.") % {"name": row}
    check_unchanged(version, version_of(row), message)


def as_of(row: Any, version: str) -> Any | None:
    """The row as it was at `version`, if that is one of its versions."""
    entry = row.history.filter(history_id=as_number(version)).first()
    return entry and entry.instance
