"""Reads of the last census of births."""

from django.db.models import Max

from governance.host.models import Birth
from governance.identity.models import CollectionCount
from governance.ui.counts import Count, bounded_count


def born_since() -> Count:
    """The births that the last census did not see."""
    last = CollectionCount.objects.aggregate(last=Max("last_birth_id"))["last"]
    return bounded_count(Birth.objects.filter(pk__gt=last or 0))
