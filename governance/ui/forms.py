"""What forms share: the console's own field layout, and a field for a moment."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext as _


class Renderer(TemplatesSetting):
    form_template_name = "ui/form.html"
    field_template_name = "ui/field.html"


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"})

    def validate(self, value: Any) -> None:
        super().validate(value)
        # Further out, a change of time zone can leave the years that Python can hold.
        if value and not 1900 <= value.year <= 9000:
            raise forms.ValidationError(_("Enter a year between 1900 and 9000."))
