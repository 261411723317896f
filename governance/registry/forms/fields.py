"""Fields for the registry's JSON columns. Each gives back, untouched, whatever a host's row already held."""

import json
from typing import Any

import orjson
from django import forms
from django.utils.translation import gettext as _

LONGEST = 4000


class Typed(str):
    """Text from the browser, as opposed to a stored JSON string."""


class JsonField(forms.CharField):
    def __init__(self, *, held: Any, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.held = held

    def bound_data(self, data: Any, initial: Any) -> Any:
        return initial if self.disabled else Typed(data or "")

    def prepare_value(self, value: Any) -> str:
        if value is None or isinstance(value, Typed):
            return value or ""
        return self.written(value)

    def clean(self, value: Any) -> Any:
        if self.disabled or (text := super().clean(value)) == self.prepare_value(self.held):
            return self.held
        if len(text) > LONGEST:
            raise forms.ValidationError(_("This is longer than %(most)d characters.") % {"most": LONGEST})
        return self.read(text) if text else None

    def written(self, value: Any) -> str:
        return json.dumps(value, ensure_ascii=False)

    def read(self, text: str) -> Any:
        try:
            value = orjson.loads(text)
            stored = orjson.dumps(value)
        except (orjson.JSONDecodeError, orjson.JSONEncodeError) as error:
            raise forms.ValidationError(_("This is not valid JSON: %(cause)s.") % {"cause": error}) from error
        if b"\\u0000" in stored:
            raise forms.ValidationError(_("The database cannot hold a NUL character."))
        if not isinstance(value, dict):
            raise forms.ValidationError(_("The row filter must be a JSON object."))
        return value


class CodesField(JsonField):
    def written(self, value: Any) -> str:
        listed = isinstance(value, list) and all(isinstance(code, str) for code in value)
        return ", ".join(value) if listed else super().written(value)

    def read(self, text: str) -> Any:
        return [code.strip() for code in text.split(",") if code.strip()] or None
