"""Gives births. A birth is permanent, and there is never a second one."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.core import sql
from governance.core.errors import DatabaseRefusal
from governance.host.models import Birth
from governance.host.selectors import catalog
from governance.host.selectors.births import check_codes_free


def ensure_born(collection: str, codes: Sequence[str]) -> int:
    """Births those of `codes` that the host's own triggers have not. Returns how many that was."""
    species = None
    if catalog.has_table("species_collection_map"):
        species = sql.value(
            "SELECT species_code FROM public.species_collection_map WHERE collection_name = %s AND is_primary",
            [collection],
        )
    params = {"collection": collection, "codes": list(codes), "species": species}
    born = host_writes.write(Birth, "+", sql.load("audit/give_birth"), params)
    if born < len(set(codes)):
        check_codes_free(collection, codes)
        if unborn := set(codes).difference(
            Birth.objects.filter(entity_code__in=codes).values_list("entity_code", flat=True)
        ):
            raise DatabaseRefusal(
                _("The database did not keep the birth of %(code)s. Nothing was changed.") % {"code": min(unborn)}
            )
    return born
