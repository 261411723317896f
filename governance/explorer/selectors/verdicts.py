"""One entity's coverage verdicts. A scan stores them, and the database says whether they still hold."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.host.models import Birth

COVERS = {"covered": _("Covered"), "candidate_only": _("Candidate only"), "uncovered": _("Uncovered")}


class Staleness(TextChoices):
    NOT_SCANNED = "not_scanned", _("No scan has seen this entity on this axis yet.")
    RULES_UNKNOWN = "rules_unknown", _("The scan did not keep its rules, so they may have changed.")
    RULES_CHANGED = "rules_changed", _("The rules have changed since the scan.")
    NO_RULE = "no_rule", _("The axis has no coverage rule to say how long a verdict holds.")
    TOO_OLD = "too_old", _("The scan is older than the coverage rule allows.")
    ENTITY_CHANGED = "entity_changed", _("Its labels or candidates have changed since the scan.")


@dataclass(frozen=True)
class EntityVerdict:
    """`verdict` is a key of `COVERS`. It, `snapshot`, `ruleset_hash` and `scanned_at` are None until a scan."""

    candidate_key: str
    axis_code: str
    axis_name: str | None
    verdict: str | None
    requirement: str
    snapshot: str | None
    ruleset_hash: str | None
    scanned_at: datetime | None
    is_stale: bool
    stale_reason: str | None

    @property
    def label(self) -> str:
        return str(COVERS[self.verdict]) if self.verdict else ""

    @property
    def why_stale(self) -> str:
        return str(Staleness(self.stale_reason).label) if self.stale_reason else ""

    @property
    def is_notable(self) -> bool:
        """Most axes are optional and say nothing about a given entity."""
        return self.requirement == "mandatory" or self.verdict != "uncovered" or self.stale_reason == "entity_changed"


def verdicts_of(birth: Birth) -> list[EntityVerdict]:
    """One for each axis whose coverage is measured, in order of code."""
    statement = (
        "SELECT v.*, x.axis_name FROM governance.fn_coverage_verdict(%s) v"
        " JOIN public.axis_registry x USING (axis_code) ORDER BY axis_code"
    )
    return [EntityVerdict(**row) for row in sql.rows(statement, [f"{birth.collection_name}:{birth.entity_code}"])]
