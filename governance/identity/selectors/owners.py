"""The three columns that enrichment fills, and what they say about one birth."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Unavailable
from governance.host.selectors import catalog
from governance.identity.models import EnrichmentRun

UNKNOWN_OWNER = "UNKNOWN_OWNER"
TRACE = "owner_resolution_trace"
PENDING = f"(b.owner IS NULL OR b.jsonb_profile -> '{TRACE}' IS NULL)"


def is_available() -> bool:
    columns = catalog.columns("birth_registry")
    return {"owner", "canonical_address"} <= columns.keys() and columns.get("jsonb_profile") == "jsonb"


def unavailable() -> str:
    return _(
        "Owners are unavailable: births have no owner, address and profile columns. "
        "An operator can add them with “axis-console upgrade_host eld --apply”."
    )


def require_columns() -> None:
    if not is_available():
        raise Unavailable(unavailable())


def address_warning() -> str:
    """Empty once a run has filled addresses."""
    if EnrichmentRun.objects.filter(addresses_filled=True).exists():
        return ""
    return _(
        "Enrichment fills birth_registry.canonical_address. A host program that keys entities on"
        " COALESCE(canonical_address, collection_name || ':' || entity_code) will then find new keys for them."
        " To leave that column alone, run “axis-console enrich --keep-addresses”."
    )


@dataclass(frozen=True)
class Ownership:
    """`profile` is the birth's profile without the trace."""

    owner: str | None
    address: str | None
    trace: dict[str, Any]
    profile: Any

    @property
    def is_unknown(self) -> bool:
        return self.owner == UNKNOWN_OWNER

    @property
    def explanation(self) -> str:
        if self.owner is None:
            return _("Not resolved yet. The next run of “axis-console enrich” will do it.")
        source = self.trace.get("source") if self.trace.get("owner") == self.owner else None
        if source == "row":
            sentences = [
                _("From the %(column)s column of the entity's own row.") % {"column": self.trace.get("column")}
            ]
        elif source == "ownership":
            sentences = [_("The host's ownership table names this accountable owner.")]
        elif source == "axis":
            sentences = [_("This is the owner of the axis.")]
        elif source == "collection":
            sentences = [self._about_row(), _("This is the owner of its collection.")]
        elif source == "none":
            sentences = [self._about_row(), _("Its collection has no owner.")]
        else:
            return _("Set by another program.")
        if replaced := self.trace.get("replaced"):
            sentences.append(_("It replaced %(owner)s, which another program had set.") % {"owner": replaced})
        return " ".join(sentences)

    def _about_row(self) -> str:
        return {
            "found": _("The entity's own row names no owner."),
            "table_missing": _("The entity's table is gone."),
        }.get(str(self.trace.get("row")), _("The entity's own row was not found."))


def ownership(birth_id: int) -> Ownership | None:
    """None where the host lacks the columns."""
    statement = "SELECT owner, canonical_address, jsonb_profile::json FROM public.birth_registry WHERE id = %s"
    for row in sql.rows(statement, [birth_id]) if is_available() else []:
        profile = row["jsonb_profile"]
        trace = profile.pop(TRACE, None) if isinstance(profile, dict) else None
        return Ownership(row["owner"], row["canonical_address"], trace if isinstance(trace, dict) else {}, profile)
    return None
