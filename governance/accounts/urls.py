"""Only the routes of django-allauth that the console uses: no sign-up, password reset or linking."""

from allauth.socialaccount.providers.openid_connect import views as openid
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django.views.i18n import set_language
from requests import RequestException

from governance.accounts.oidc import back_to_sign_in
from governance.accounts.views import own, people
from governance.core.roles import Capability
from governance.ui.pages import page


@require_POST
def start_oidc(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return openid.login(request, provider_id)
    except RequestException:
        return back_to_sign_in(request, _("The sign-in provider cannot be reached. Try again later."))


sign_in_patterns = [
    path("language/", require_POST(set_language), name="set_language"),
    path("oidc/<slug:provider_id>/login/", start_oidc, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", openid.callback, name="openid_connect_callback"),
]

urlpatterns = [
    page("account/", own.account, "account", get=Capability.OWN_ACCOUNT, post=Capability.OWN_ACCOUNT),
    page("account/password/", own.password, "password_change", get=Capability.OWN_ACCOUNT, post=Capability.OWN_ACCOUNT),
    page(
        "account/second-factor/",
        own.second_factor,
        "second_factor",
        get=Capability.OWN_ACCOUNT,
        post=Capability.OWN_ACCOUNT,
    ),
    page(
        "account/second-factor/set-up/",
        own.set_up,
        "second_factor_setup",
        get=Capability.OWN_ACCOUNT,
        post=Capability.OWN_ACCOUNT,
    ),
    page(
        "account/second-factor/remove/",
        own.remove,
        "second_factor_remove",
        get=Capability.OWN_ACCOUNT,
        post=Capability.OWN_ACCOUNT,
    ),
    page("people/add/", people.add, "person_add", get=Capability.ADMINISTER, post=Capability.ADMINISTER),
    page(
        "people/<int:id>/password/",
        people.reset_password,
        "person_password",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page("people/<int:id>/change/", people.change, "person_change", get=None, post=Capability.ADMINISTER),
]
