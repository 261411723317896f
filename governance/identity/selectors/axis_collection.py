"""What it takes to enter the axis registry in the host's list of collections."""

import re

from django.utils.translation import gettext as _
from psycopg.sql import quote

from governance.core import sql
from governance.host.models import Birth, Collection
from governance.host.selectors import catalog
from governance.identity.selectors.upgrades import Plan
from governance.registry.models import COLLECTION
from governance.registry.selectors import owners

TABLE = "collection_registry"


def values() -> dict[str, str]:
    """The row, in those columns that the host has and with those values that it accepts."""
    wanted = {
        "code": _next_code(),
        "name": "Axis registry",
        "governance_role": "governed",
        "coverage_status": "BIRTH_REQUIRED",
        "birth_code_column": "axis_code",
        "owner": next((owner.code for owner in owners.active_owners() or []), None),
    }
    accepted = {name: value for name, value in wanted.items() if value and catalog.accepts(TABLE, name, value)}
    return {"collection_name": COLLECTION, **accepted}


def plan() -> Plan:
    if Collection.objects.filter(collection_name=COLLECTION).exists():
        return Plan(notes=[_("%(name)s is already in collection_registry.") % {"name": COLLECTION}])
    row = values()
    statement = sql.compose(
        "INSERT INTO public.collection_registry ({columns}) VALUES ({values})",
        columns=", ".join(row),
        values=", ".join(quote(value).strip() for value in row.values()),
    )
    return Plan([COLLECTION], [statement], [_("The host gives the row a birth, so this cannot be rolled back.")])


def _next_code() -> str:
    """Follows the highest of the host's own codes, such as COL-007, and passes over any that was ever born."""
    codes = Collection.objects.exclude(code=None).values_list("code", flat=True)
    numbered = [match for code in codes if (match := re.fullmatch(r"(\D+)([0-9]{1,9})", str(code)))]
    prefix, digits = max(numbered, key=lambda match: int(match[2])).groups() if numbered else ("COL-", "000")
    number = int(digits) + 1
    while Birth.objects.filter(entity_code=(code := f"{prefix}{number:0{len(digits)}}")).exists():
        number += 1
    return code
