"""The field in which someone says why, which every recorded change shares, and the audit's own forms."""

from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.audit.recording import LONGEST_REASON
from governance.ui.forms import MomentField
from governance.ui.pickers import CodeField


def reason_field(label: Any = None, *, rows: int = 2, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows}) if rows > 1 else forms.TextInput()
    return forms.CharField(label=label or _("Reason"), max_length=LONGEST_REASON, widget=widget, **options)


class ReasonForm(forms.Form):
    reason = reason_field()


class MomentForm(forms.Form):
    entity = CodeField(kind="entity", label=_("Entity"), required=False, help_text=_("Its title, address or code."))
    axis = CodeField(kind="axis", label=_("Axis"), required=False)
    at = MomentField(
        label=_("moment"),
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local", "step": "1"}),
    )

    def clean_at(self) -> datetime:
        """A whole second includes all that happened during it."""
        moment: datetime = self.cleaned_data["at"] or timezone.now()
        return moment if moment.microsecond else moment.replace(microsecond=999_999)
