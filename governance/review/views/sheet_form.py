"""Reads the marks that a sheet posts, and puts them back on a sheet that is shown again."""

import re
from dataclasses import dataclass
from uuid import UUID

from django.http import QueryDict
from django.utils.translation import gettext as _

from governance.core.errors import Stale
from governance.review.limits import SHEET_SIZE
from governance.review.selectors.assessment import Decision
from governance.review.selectors.sheet import Line
from governance.review.services.sheets import Mark

PIN = re.compile(r"([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}):([0-9]{1,9}):([0-9a-f]*)")


@dataclass(frozen=True)
class Posted:
    """Every row that was shown, in order. One that is unmarked has no decision."""

    shown: dict[UUID, Mark]

    @classmethod
    def read(cls, data: QueryDict) -> "Posted":
        pins = [PIN.fullmatch(pin) for pin in data.getlist("row")]
        if not pins or len(pins) > SHEET_SIZE or not all(pins):
            raise Stale(_("The form did not say which candidates it showed, so nothing was decided."))
        shown = {}
        for key, revision, fingerprint in (pin.groups() for pin in pins if pin):
            decision, reason = data.get(f"mark-{key}", ""), data.get(f"why-{key}", "")
            shown[UUID(key)] = Mark(UUID(key), int(revision), decision, reason, fingerprint or None)
        return cls(shown)

    @property
    def marks(self) -> list[Mark]:
        return [mark for mark in self.shown.values() if mark.decision]

    @property
    def unmarked(self) -> list[UUID]:
        return [key for key, mark in self.shown.items() if not mark.decision]

    def restore(self, lines: list[Line], rest: str = "") -> None:
        """Keeps each mark that is still about what was seen, and still possible. `rest` marks the unmarked."""
        for line in lines:
            mark = self.shown.get(line.row.pk)
            if mark is None or mark.revision != line.row.revision or line.entity.has_changed_since(mark.fingerprint):
                line.has_changed = True
                continue
            decision = mark.decision or rest
            if (decision == Decision.APPROVE and not line.blocker) or (decision == Decision.REJECT and line.can_reject):
                line.mark, line.reason = decision, mark.reason
            else:
                line.has_changed = bool(mark.decision)
