from django import forms
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import ReasonForm, reason_field
from governance.council.models import QuorumPolicy, RemovalPolicy, Seat
from governance.council.selectors.voters import deciders


def _policy_field(name: str) -> forms.Field:
    return QuorumPolicy._meta.get_field(name).formfield()  # type: ignore[union-attr,return-value]


class RationaleForm(forms.Form):
    reason = reason_field(_("Rationale"))


class PolicyForm(ReasonForm):
    needs_president = _policy_field("needs_president")
    other_seats = _policy_field("other_seats")
    counts_ai = _policy_field("counts_ai")
    expires_after_days = _policy_field("expires_after_days")
    version = forms.CharField(required=False, widget=forms.HiddenInput)
    field_order = ["needs_president", "other_seats", "counts_ai", "expires_after_days"]


class RemovalPolicyForm(ReasonForm):
    labels_a_day = RemovalPolicy._meta.get_field("labels_a_day").formfield()
    seen = forms.IntegerField(widget=forms.HiddenInput)
    field_order = ["labels_a_day"]


class SeatForm(ReasonForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=Seat.Kind, initial=Seat.Kind.COUNCIL)
    user = forms.ModelChoiceField(
        deciders().order_by("username"),
        label=_("Person"),
        required=False,
        help_text=_("A reviewer or a president. Someone who has a seat already moves to the new one."),
    )
    agent_name = forms.CharField(
        label=_("Agent"), max_length=200, required=False, help_text=_("For an AI seat only: the agent's name.")
    )
    name = forms.CharField(
        label=_("Seat name"),
        max_length=200,
        required=False,
        help_text=_("Votes carry it. Leave it empty to name the seat after its holder."),
    )
    field_order = ["kind", "user", "agent_name", "name"]
