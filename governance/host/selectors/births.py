"""Which entity codes are taken."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.host.models import Birth


def check_codes_free(collection: str, codes: Sequence[str]) -> None:
    """An entity code is unique across collections, so another collection's entity may hold it."""
    if taken := Birth.objects.filter(entity_code__in=codes).exclude(collection_name=collection).first():
        raise Refusal(
            _("The code %(code)s already belongs to an entity of %(collection)s.")
            % {"code": taken.entity_code, "collection": taken.collection_name}
        )
