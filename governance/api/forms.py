from django import forms
from django.utils.translation import gettext_lazy as _

from governance.api import limits
from governance.api.models import Scope
from governance.api.services import tokens


class TokenForm(forms.Form):
    agent_name = forms.CharField(
        label=_("Agent"),
        max_length=200,
        help_text=_("Such as agent:indexer. It is the proposer of all that it submits."),
    )
    purpose = forms.CharField(
        label=_("Purpose"),
        max_length=tokens.LONGEST_PURPOSE,
        help_text=_("Where the token is kept, and what it is for."),
    )
    scopes = forms.MultipleChoiceField(
        label=_("Scopes"),
        choices=Scope.choices,
        initial=[Scope.READ, Scope.CANDIDATES],
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Voting waits for the council's consent. No token can decide a candidate."),
    )
    days = forms.IntegerField(
        label=_("Expires after (days)"), min_value=1, max_value=limits.TOKEN_DAYS, initial=limits.DEFAULT_TOKEN_DAYS
    )
    requests_a_minute = forms.IntegerField(
        label=_("Requests a minute"),
        min_value=1,
        max_value=limits.REQUESTS_A_MINUTE,
        initial=limits.DEFAULT_REQUESTS_A_MINUTE,
    )
