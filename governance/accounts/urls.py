"""Of django-allauth, only single sign-on has routes: there is no sign-up, password reset or linking."""

from django.urls import path
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from governance.accounts.views import own, password_link, people, single_sign_on
from governance.core.roles import Capability
from governance.ui.pages import page

sign_in_patterns = [
    path("language/", require_POST(set_language), name="set_language"),
    path("password/", password_link.choose_password, name="password_link"),
    path("oidc/<slug:provider_id>/login/", single_sign_on.start, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", single_sign_on.finish, name="openid_connect_callback"),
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
