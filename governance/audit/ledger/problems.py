"""What a ledger check can find."""

from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Kind(TextChoices):
    SEAL_EDITED = "seal_edited", _("Its seal was edited.")
    REMOVED = "removed", _("It was removed from the ledger.")
    REORDERED = "reordered", _("It was reordered: it was not sealed at this position.")
    UNLINKED = "unlinked", _("The entry that it was chained to was rewritten or removed.")
    ENTRY_EDITED = "entry_edited", _("Its audit entry was edited.")
    ENTRY_REMOVED = "entry_removed", _("Its audit entry was removed.")
    HISTORY_EDITED = "history_edited", _("Its history rows in %(what)s were edited.")
    HISTORY_REMOVED = "history_removed", _("History rows were removed from %(what)s.")
    HISTORY_ADDED = "history_added", _("History rows were added to %(what)s.")
    REQUEST_EDITED = "request_edited", _("Request %(what)s was edited.")
    REQUEST_REMOVED = "request_removed", _("Request %(what)s was removed.")
    VOTE_EDITED = "vote_edited", _("A vote on request %(what)s was edited.")
    VOTE_REMOVED = "vote_removed", _("A vote on request %(what)s was removed.")
    VOTE_ADDED = "vote_added", _("A vote was added to request %(what)s after it closed.")
    UNSEALED = "unsealed", _("It has no seal. The seal was removed, or the entry was forged.")
    STRAY_HISTORY = "stray_history", _("Rows in %(what)s do not match any recorded act.")
    STRAY_REQUEST = "stray_request", _("Request %(what)s names the console as its source, but no entry filed it.")
    TABLE_ALTERED = "table_altered", _("Table %(what)s is missing, lacks a column, or was put behind a view or policy.")
    CUT_SHORT = "cut_short", _("The head at the last good check, %(what)s, is no longer in the ledger.")
    HEAD_MISSING = "head_missing", _("The expected head %(what)s is not in the ledger.")


@dataclass(frozen=True)
class Problem:
    """`position` is in the ledger and `event` in the audit trail, where they are known."""

    kind: str
    position: int | None = None
    event: int | None = None
    what: str = ""

    @property
    def text(self) -> str:
        return str(Kind(self.kind).label) % {"what": self.what}

    @property
    def place(self) -> str:
        if self.position is not None and self.event is not None:
            return gettext("Ledger position %(position)d, audit entry %(event)d") % vars(self)
        if self.position is not None:
            return gettext("Ledger position %(position)d") % vars(self)
        return "" if self.event is None else gettext("Audit entry %(event)d") % vars(self)

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text
