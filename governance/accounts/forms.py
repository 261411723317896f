import zoneinfo
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import reason_field
from governance.core.roles import Role


def password_field(label: Any, autocomplete: str = "new-password") -> forms.CharField:
    return forms.CharField(
        label=label, strip=False, max_length=500, widget=forms.PasswordInput({"autocomplete": autocomplete})
    )


def roles_field() -> forms.MultipleChoiceField:
    help_text = _("A reviewer or president decides candidates. Voting on council requests also takes a seat.")
    return forms.MultipleChoiceField(
        label=_("Roles"), choices=Role.choices, required=False, widget=forms.CheckboxSelectMultiple, help_text=help_text
    )


class SignInForm(AuthenticationForm):
    @property
    def provider_name(self) -> str:
        return str(settings.OIDC_NAME) if settings.OIDC_ISSUER else ""


class NewPasswordForm(forms.Form):
    password = password_field(_("New password"))
    again = password_field(_("The same password again"))

    def clean_again(self) -> str:
        if self.cleaned_data["again"] != self.data.get("password", ""):
            raise forms.ValidationError(_("The two passwords differ."))
        return str(self.cleaned_data["again"])


class OwnPasswordForm(NewPasswordForm):
    current = password_field(_("Current password"), "current-password")
    field_order = ["current"]

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.user = user

    def clean_current(self) -> str:
        if not self.user.check_password(self.cleaned_data["current"]):
            raise forms.ValidationError(_("That is not your current password."))
        return str(self.cleaned_data["current"])


class NewPersonForm(NewPasswordForm):
    name = forms.CharField(
        label=_("Username"), max_length=150, help_text=_("It goes on the record, and cannot be changed.")
    )
    email = forms.EmailField(label=_("E-mail address"), required=False, max_length=254)
    roles = roles_field()
    reason = reason_field(rows=1, required=False)
    field_order = ["name", "email", "roles", "reason"]

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["password"].required = self.fields["again"].required = False
        self.fields["password"].help_text = _(
            "Optional. It is not kept if a role needs the council: a mailed link or an operator then sets one."
        )


class RolesForm(forms.Form):
    roles = roles_field()
    reason = reason_field(rows=1, required=False)
    # The roles that the form showed. Only the difference is applied, so it cannot undo a newer edit.
    shown = forms.MultipleChoiceField(choices=Role.choices, required=False, widget=forms.MultipleHiddenInput)


def time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in zoneinfo.available_timezones() if "/" in name or name == "UTC")
    return [("", _("The server's (%(zone)s)") % {"zone": settings.TIME_ZONE}), *zip(names, names, strict=True)]


class PreferenceForm(forms.Form):
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=time_zones, required=False, help_text=_("For times shown and dates in filters.")
    )
