"""Only the routes of django-allauth that the console uses: no sign-up, password reset or linking."""

from allauth.socialaccount.providers.openid_connect import views as openid
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django.views.i18n import set_language
from requests import RequestException

from governance.accounts.oidc import back_to_sign_in


@require_POST
def start_oidc(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return openid.login(request, provider_id)
    except RequestException:
        return back_to_sign_in(request, _("The sign-in provider cannot be reached. Try again later."))


urlpatterns = [
    path("language/", require_POST(set_language), name="set_language"),
    path("oidc/<slug:provider_id>/login/", start_oidc, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", openid.callback, name="openid_connect_callback"),
]
