"""Reads logical units, and checks what the database does not."""

import re
from typing import Any

from django.db.models import QuerySet, TextField
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext as _

from governance.core.errors import Unavailable
from governance.host.selectors import catalog
from governance.identity.models import Authority, LogicalUnit

TABLE = "tac_logical_unit"
ALIAS_TABLE = ("canonical_address_alias", "cutter_governance")
FORMAT = "canonical-address-v1"
GRAMMAR = r"D[0-9]+-[A-Z][A-Z0-9]*-(ROOT|S[0-9]+)(-P[0-9]+(-[0-9]+)?)?"
AUTHORITY_OF = {"draft_only": Authority.DRAFT, "active": Authority.ENACTED, "retired": Authority.ENACTED}
UPGRADED = {"authority": "authority", "format_version": "canonical_address_format_version"}


def is_address(text: str) -> bool:
    return re.fullmatch(GRAMMAR, text) is not None


def units() -> QuerySet[Any]:
    """Logical units with `authority` and `format_version`. Each is left out where the host lacks its column."""
    catalog.require_table(TABLE)
    present = catalog.columns(TABLE)
    added = {name: RawSQL(f"{column}::text", [], TextField()) for name, column in UPGRADED.items() if column in present}
    return LogicalUnit.objects.annotate(**added)


def has_aliases() -> bool:
    return catalog.has_table(*ALIAS_TABLE)


def no_aliases() -> str:
    return _(
        "Aliases are unavailable: the database has no alias table that the console may read. "
        "An operator can add it with “axis-console upgrade_host phase-alpha --apply”, "
        "or grant the console's role access to cutter_governance."
    )


def require_aliases() -> None:
    catalog.require_table(TABLE)
    if not has_aliases():
        raise Unavailable(no_aliases())


def warnings(unit: Any) -> list[str]:
    """What is wrong with a row of `units()`, as sentences."""
    found = [_authority_warning(unit.authority, unit.lifecycle_status)] if hasattr(unit, "authority") else []
    if (version := getattr(unit, "format_version", FORMAT)) != FORMAT:
        found.append(_("The format version “%(version)s” is unknown.") % {"version": version})
    elif not is_address(unit.canonical_address):
        found.append(_("The address does not follow %(format)s.") % {"format": FORMAT})
    return [warning for warning in found if warning]


def _authority_warning(authority: str | None, lifecycle: str) -> str:
    if authority is None:
        return _("The unit has no authority.")
    if authority not in Authority.values:
        return _("A logical unit's authority is draft or enacted, never “%(authority)s”.") % {"authority": authority}
    if (expected := AUTHORITY_OF.get(lifecycle, authority)) != authority:
        names = {"lifecycle": lifecycle, "expected": str(expected)}
        return _("A unit whose lifecycle is %(lifecycle)s should be %(expected)s.") % names
    return ""
