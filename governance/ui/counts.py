"""Counts with a bound on their cost."""

from dataclasses import dataclass
from typing import Any

from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import QuerySet

BOUND = 1000


@dataclass(frozen=True)
class Count:
    """Reads "1,000+" where counting stopped at its bound."""

    value: int
    exact: bool = True

    def __str__(self) -> str:
        return f"{intcomma(self.value)}{'' if self.exact else '+'}"

    def __bool__(self) -> bool:
        return self.value > 0


def bounded_count(queryset: QuerySet[Any], bound: int = BOUND) -> Count:
    found = queryset.order_by().values("pk")[: bound + 1].count()
    return Count(min(found, bound), exact=found <= bound)
