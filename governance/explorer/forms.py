from django import forms
from django.utils.translation import gettext_lazy as _

from governance.audit.recording import LONGEST_REASON
from governance.explorer.models import Purpose, Settings
from governance.explorer.sources import LONGEST_NAME


def reason_field() -> forms.CharField:
    return forms.CharField(
        label=_("Reason"), required=False, max_length=LONGEST_REASON, help_text=_("Kept in the history.")
    )


class AllowForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=LONGEST_NAME,
        help_text=_("A table, view or function, with its schema unless that is public. Or an agent's name."),
    )
    purpose = forms.ChoiceField(label=_("Purpose"), choices=Purpose.choices)
    reason = reason_field()


class WithdrawForm(forms.Form):
    reason = reason_field()


class SettingsForm(forms.ModelForm):
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    reason = reason_field()

    class Meta:
        model = Settings
        fields = ["route_prefix", "grouping_scope", "time_limit_ms", "check_limit_ms", "most_nodes", "count_bound"]
