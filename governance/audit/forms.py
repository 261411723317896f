"""The field in which someone says why, which every recorded change shares."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from governance.audit.recording import LONGEST_REASON


def reason_field(label: Any = None, *, rows: int = 2, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows}) if rows > 1 else forms.TextInput()
    return forms.CharField(label=label or _("Reason"), max_length=LONGEST_REASON, widget=widget, **options)


class ReasonForm(forms.Form):
    reason = reason_field()
