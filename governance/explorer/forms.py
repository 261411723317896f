from django import forms
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import reason_field
from governance.explorer.models import Purpose, Settings
from governance.explorer.sources import LONGEST_NAME


def optional_reason() -> forms.CharField:
    return reason_field(rows=1, required=False, help_text=_("Kept in the history."))


class AllowForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=LONGEST_NAME,
        help_text=_("A table, view or function, with its schema unless that is public. Or an agent's name."),
    )
    purpose = forms.ChoiceField(label=_("Purpose"), choices=Purpose.choices)
    reason = optional_reason()


class WithdrawForm(forms.Form):
    reason = optional_reason()


class SettingsForm(forms.ModelForm):
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    reason = optional_reason()

    class Meta:
        model = Settings
        fields = ["route_prefix", "grouping_scope", "time_limit_ms", "check_limit_ms", "most_nodes", "count_bound"]
