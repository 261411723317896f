"""Coverage verdicts: the scan stores them, and pages say whether they still hold."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from governance.assurance.models import CoverageVerdict
from governance.assurance.models.coverage import Cover
from governance.core import sql
from governance.council.digests import digest
from governance.host.models import FacetRequirement
from governance.host.selectors import catalog

# A block's number and a birth's id.
Position = tuple[int, int]
START: Position = (-1, 0)


@dataclass(frozen=True)
class Ruleset:
    """What an axis's verdicts depend on, besides the data."""

    hash: str
    requirements: dict[str, str]
    stale_after_days: int | None


def has_matrix() -> bool:
    return {"facet_id", "composition_level", "requirement"} <= set(catalog.columns("taxonomy_matrix"))


def rulesets() -> dict[str, Ruleset]:
    """Today's ruleset of each axis that takes its topics from a facet, and is not retired."""
    matrix: dict[str, dict[str, str]] = defaultdict(dict)
    if has_matrix():
        for facet, level, needed in FacetRequirement.objects.values_list(
            "facet__code", "composition_level", "requirement"
        ):
            matrix[facet][level] = needed
    found = {}
    for axis in sql.rows(sql.load("assurance/coverage/rules")):
        requirements = matrix[axis["facet_code"]]
        found[axis["axis_code"]] = Ruleset(digest(axis, requirements), requirements, axis["stale_after_days"])
    return found


def why_stale(ruleset_hash: str, scanned_at: datetime, today: Ruleset | None) -> str:
    """Empty while a verdict holds."""
    if today is None or today.hash != ruleset_hash:
        return _("The rules have changed since the scan.")
    if today.stale_after_days is None:
        return _("The axis has no coverage rule to say how long a verdict holds.")
    if timezone.now() - scanned_at > timedelta(days=today.stale_after_days):
        return _("The scan is older than the coverage rule allows.")
    return ""


def members(verdict: CoverageVerdict, cover: Cover, after: Position = START, most: int = 50) -> list[Position]:
    """The entities behind one of a verdict's figures, as the scan saw them."""
    uncovered = cover == Cover.UNCOVERED
    params = {
        "axis": verdict.axis_code,
        "collection": verdict.collection,
        "level": verdict.composition_level,
        "block_axis": "" if uncovered else verdict.axis_code,
        "block_cover": "all" if uncovered else cover.value,
        "block": after[0],
        "id": after[1],
        "most": most,
    }
    return [(row["block"], row["id"]) for row in sql.rows(sql.load("assurance/coverage/members"), params)]
