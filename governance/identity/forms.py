from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from governance.identity.aliases import LONGEST
from governance.identity.models import AliasKind


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"})

    def validate(self, value: Any) -> None:
        super().validate(value)
        # Further out, a change of time zone can leave the years that Python can hold.
        if value and not 1900 <= value.year <= 9000:
            raise forms.ValidationError(_("Enter a year between 1900 and 9000."))


class AliasForm(forms.Form):
    text = forms.CharField(label=_("Alias"), help_text=_("The address that people still cite."))
    target = forms.CharField(label=_("Target"), help_text=_("The current address of a logical unit."))
    kind = forms.ChoiceField(label=_("Kind"), choices=AliasKind.choices)
    valid_from = MomentField(label=_("Valid from"), required=False, help_text=_("Empty means now."))
    valid_until = MomentField(label=_("Valid until"), required=False, help_text=_("Empty means that it has no end."))
    scenario = forms.CharField(label=_("Scenario"), required=False, max_length=LONGEST)
    reason = forms.CharField(label=_("Rationale"), widget=forms.Textarea({"rows": 2}))


class EndForm(forms.Form):
    valid_until = MomentField(label=_("Valid until"), required=False, help_text=_("Empty means now."))
    reason = forms.CharField(label=_("Rationale"), widget=forms.Textarea({"rows": 2}))


class ResolveForm(forms.Form):
    address = forms.CharField(label=_("Address"))
    at = MomentField(label=_("As of"), required=False, help_text=_("Empty means now."))
