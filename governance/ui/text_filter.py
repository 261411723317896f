from typing import Any

import django_filters
from django.db.models import QuerySet

from governance.core.lookups import has_text


class TextFilter(django_filters.CharFilter):
    """Finds text in a small table's column, without regard to case or accents, in any database locale."""

    def filter(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return rows.filter(has_text(self.field_name, text)) if text else rows
