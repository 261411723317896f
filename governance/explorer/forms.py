from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import reason_field
from governance.explorer.models import Purpose, Settings
from governance.explorer.services.sources import LONGEST_NAME
from governance.host.models import Node
from governance.host.selectors import typed
from governance.registry.choices import Kind, Lifecycle
from governance.registry.models import Axis

MOST_MATCHES = 10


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


class ProposalForm(forms.Form):
    """Words that do not name exactly one topic leave `matches`, and a button for each sends `chosen`."""

    axis = forms.ChoiceField(label=_("Axis"))
    topic = forms.CharField(label=_("Topic"), max_length=255, help_text=_("Its code, or words of its name."))
    reason = forms.CharField(label=_("Why"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        reviewed = Axis.objects.filter(axis_kind=Kind.UNCERTAIN).exclude(lifecycle_status=Lifecycle.RETIRE)
        self.axes = {axis.pk: axis for axis in reviewed.order_by("axis_name")}
        self.fields["axis"].choices = [(code, str(axis)) for code, axis in self.axes.items()]  # type: ignore[attr-defined]
        self.matches: list[Node] = []

    def clean(self) -> None:
        if self.errors:
            return
        facet = self.axes[self.cleaned_data["axis"]].facet_code or ""
        text = self.data.get("chosen") or self.cleaned_data["topic"]
        resolution = typed.topic(text, facet_code=facet, limit=MOST_MATCHES)
        if resolution.match:
            self.cleaned_data["node"] = resolution.match
            return
        self.matches = found = resolution.choices
        self.add_error(
            "topic", _("Choose one of these topics.") if found else _("No active topic of this axis matches.")
        )
