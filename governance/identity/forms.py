from django import forms
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import reason_field
from governance.identity.models import AliasKind
from governance.identity.services.aliases import LONGEST
from governance.ui.forms import MomentField


class AliasForm(forms.Form):
    text = forms.CharField(label=_("Alias"), help_text=_("The address that people still cite."))
    target = forms.CharField(label=_("Target"), help_text=_("The current address of a logical unit."))
    kind = forms.ChoiceField(label=_("Kind"), choices=AliasKind.choices)
    valid_from = MomentField(label=_("Valid from"), required=False, help_text=_("Empty means now."))
    valid_until = MomentField(label=_("Valid until"), required=False, help_text=_("Empty means that it has no end."))
    scenario = forms.CharField(label=_("Scenario"), required=False, max_length=LONGEST)
    reason = reason_field(_("Rationale"))


class EndForm(forms.Form):
    valid_until = MomentField(label=_("Valid until"), required=False, help_text=_("Empty means now."))
    reason = reason_field(_("Rationale"))


class ResolveForm(forms.Form):
    address = forms.CharField(label=_("Address"))
    at = MomentField(label=_("As of"), required=False, help_text=_("Empty means now."))
