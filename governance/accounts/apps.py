from django.apps import AppConfig
from django.contrib import admin
from django.contrib.auth.signals import user_logged_in
from django.utils.translation import gettext_lazy as _


class AccountsConfig(AppConfig):
    name = "governance.accounts"

    def ready(self) -> None:
        from governance.accounts import session
        from governance.accounts.changes import GrantRoles
        from governance.accounts.forms import SignInForm
        from governance.council import kinds
        from governance.ui import navigation

        kinds.register(GrantRoles)
        user_logged_in.connect(session.note_generation)
        admin.site.login_form = SignInForm
        navigation.add(
            navigation.Section.SETTINGS, 20, _("People and agents"), "auth_user_changelist", also=("tokens/",)
        )
