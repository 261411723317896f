"""django-filter for the console's lists. Every filter is in the URL, and shows as a chip."""

import copy
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, Self

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.ui import pickers
from governance.ui.content import exact
from governance.ui.field_cache import CachedField
from governance.ui.paging import CURSORS


class DeclaredFilters(dict[str, django_filters.Filter]):
    """django-filter takes a deep copy of these for each request, though only a filter and its options are changed."""

    def __deepcopy__(self, memo: dict[int, Any]) -> dict[str, django_filters.Filter]:
        copies = {name: copy.copy(declared) for name, declared in self.items()}
        for name, own in copies.items():
            own.extra = dict(own.extra)
            own.method = self[name].method  # Setting it binds the method to the copy.
        return copies


class ConsoleFilterSet(django_filters.FilterSet):
    """A filter that does not validate matches nothing. Ignoring it would widen a batch."""

    @classmethod
    def get_filters(cls) -> DeclaredFilters:
        return DeclaredFilters(super().get_filters())

    def get_form_class(self) -> type[forms.Form]:
        form_class = super().get_form_class()
        form_class.bound_field_class, form_class.cache_key = CachedField, type(self)
        return form_class

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.none() if self.errors else super().filter_queryset(queryset)

    def checked(self) -> Self:
        """Refuses a bad filter, for where no form can show its error. An empty export would read as "none"."""
        for name, errors in self.errors.items():
            cause = _("The filter %(name)s is not valid: %(why)s")
            raise Refusal(cause % {"name": name, "why": errors[0]}, field=name)
        return self

    @cached_property
    def applied(self) -> dict[str, Any]:
        """The filters that are set, with their cleaned values."""
        self.is_valid()
        cleaned = getattr(self.form, "cleaned_data", {})
        return {name: value for name, value in cleaned.items() if value not in (None, "", [])}

    @cached_property
    def query(self) -> str:
        """The filters alone, as a query string without its question mark."""
        params = QueryDict(mutable=True)
        params.update({name: self.data[name] for name in self.filters if self.data.get(name)})
        return params.urlencode()

    def chips(self) -> list[dict[str, Any]]:
        found, applied = [], self.applied
        for field in self.form:
            if not (given := self.data.get(field.name)):
                continue
            value = applied.get(field.name)
            choices = {str(key): label for key, label in getattr(field.field, "choices", [])}
            shown = choices.get(given, given)
            if isinstance(value, bool):
                shown = _("yes") if value else _("no")
            elif isinstance(value, Decimal) and getattr(field.field, "max_value", None) == 1:
                shown = exact(value)
            elif isinstance(field.field, pickers.CodeField) and field.field.choice.option:
                shown = field.field.choice.option.name
            rest = self.data.copy()
            for name in (field.name, *CURSORS):
                rest.pop(name, None)
            found.append({"name": field.name, "label": field.label, "value": shown, "without": f"?{rest.urlencode()}"})
        return found

    def unresolved(self) -> list[dict[str, Any]]:
        self.is_valid()
        return pickers.unresolved(self.form)


class CodeFilter(django_filters.CharFilter):
    """Takes a code, or the name of a thing of this `kind`, and has a picker."""

    field_class = pickers.CodeField


class DayFilter(django_filters.DateFilter):
    """`lookup_expr` is "gte" for a first day or "lte" for a last, whole, in the reader's time zone."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
        limits = [MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(9000, 1, 1))]
        super().__init__(*args, widget=widget, validators=limits, **kwargs)

    def filter(self, qs: QuerySet[Any], value: date | None) -> QuerySet[Any]:
        if not value:
            return qs
        last = self.lookup_expr == "lte"
        start = timezone.make_aware(datetime.combine(value + timedelta(days=last), time.min))
        return qs.filter(**{f"{self.field_name}__{'lt' if last else 'gte'}": start})


class YesNoFilter(django_filters.TypedChoiceFilter):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        choices = [("", "---------"), ("yes", gettext_lazy("Yes")), ("no", gettext_lazy("No"))]
        super().__init__(*args, choices=choices, coerce=lambda value: value == "yes", empty_value=None, **kwargs)
