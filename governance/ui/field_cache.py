"""Remembers the HTML of filter fields. Drawing a panel of them takes longer than drawing the list under it."""

from typing import Any

from django import forms
from django.urls import get_script_prefix
from django.utils.safestring import SafeString
from django.utils.translation import get_language

MOST_FIELDS = 2000
LONGEST_VALUE = 100

_drawn: dict[tuple[Any, ...], SafeString] = {}


class CachedField(forms.BoundField):
    """For a form whose fields differ between requests only in their values, errors and choices."""

    def as_field_group(self) -> SafeString:
        value = repr(self.value())
        if self.errors or len(value) > LONGEST_VALUE or isinstance(self.field, forms.ModelChoiceField):
            return super().as_field_group()
        # A label that is translated lazily follows from its code and the language.
        given = getattr(self.field, "choices", ())
        choices = tuple((code, label if isinstance(label, str) else None) for code, label in given)
        key = (self.form.cache_key, self.html_name, value, choices, get_language(), get_script_prefix())  # type: ignore[attr-defined]
        if (html := _drawn.get(key)) is None:
            if len(_drawn) >= MOST_FIELDS:
                _drawn.clear()
            html = _drawn[key] = super().as_field_group()
        return html
