"""Why an axis, or a part of it, cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg
from django.db import DatabaseError
from django.db.models import TextChoices
from django.utils.translation import gettext as translate
from django.utils.translation import gettext_lazy as _

from governance.core.errors import Refusal
from governance.core.time_limits import statements_limited

MARKED = "GX001"
# Cancelled by statement_timeout, and by lock_timeout.
TIMED_OUT = ("57014", "55P03")


class Cause(TextChoices):
    """The values of the contract's `source_status`, other than OK."""

    NOT_ALLOWED = "NOT_ALLOWED", _("Not allowed")
    MISSING = "MISSING", _("Missing")
    INVALID = "INVALID", _("Invalid binding")
    FORBIDDEN = "FORBIDDEN", _("Forbidden")
    NO_PRIVILEGE = "NO_PRIVILEGE", _("No privilege")
    SLOW = "SLOW", _("Too slow")
    TOO_LARGE = "TOO_LARGE", _("Too large")
    FAILED = "FAILED", _("Failed")


ADVICE = {
    Cause.NOT_ALLOWED: _("An admin can allow it under Sources."),
    Cause.MISSING: _("Provide it, or correct its name in the axis."),
    Cause.INVALID: _("Correct the axis's binding."),
    Cause.FORBIDDEN: _("A source may never read the console's own tables."),
    Cause.NO_PRIVILEGE: _("A database administrator can grant it. Sources lists what is lacking."),
    Cause.SLOW: _("Narrow its filter, or ask an admin for a longer time limit."),
    Cause.TOO_LARGE: _("Narrow its filter, or ask an admin to allow more topics."),
    Cause.FAILED: _("Correct the axis's binding, or tell the source's owner."),
}


class SourceError(Refusal):
    """`detail` is the database's own account, in the database's language."""

    def __init__(self, cause: str, detail: str) -> None:
        self.cause, self.detail = Cause(cause), detail.rstrip(".")
        self.advice = ADVICE[self.cause]
        super().__init__(translate("%(cause)s: %(detail)s.") % {"cause": self.cause.label, "detail": self.detail})


@contextmanager
def limited(milliseconds: int) -> Iterator[None]:
    """Each statement inside has this long, and nothing is kept. A database error becomes a SourceError."""
    try:
        with statements_limited(milliseconds):
            yield
    except DatabaseError as error:
        cause = error.__cause__
        if not isinstance(cause, psycopg.Error):
            raise
        detail = cause.diag.message_primary or str(cause)
        if cause.sqlstate == MARKED:
            raise SourceError(cause.diag.message_hint or Cause.FAILED, detail) from error
        raise SourceError(Cause.SLOW if cause.sqlstate in TIMED_OUT else Cause.FAILED, detail) from error
