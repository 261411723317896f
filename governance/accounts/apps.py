from django.apps import AppConfig
from django.contrib import admin
from django.utils.translation import gettext_lazy as _


class AccountsConfig(AppConfig):
    name = "governance.accounts"

    def ready(self) -> None:
        from governance.accounts.forms import SignInForm
        from governance.ui import navigation

        admin.site.login_form = SignInForm
        navigation.add(
            navigation.Section.SETTINGS, 20, _("People and agents"), "auth_user_changelist", also=("tokens/",)
        )
