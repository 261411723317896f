from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from governance.accounts.forms import SignInForm
from governance.accounts.views import own, people  # noqa: F401
from governance.ui import navigation

admin.site.login_form = SignInForm
navigation.add(navigation.Section.SETTINGS, 20, _("People and agents"), "auth_user_changelist", also=("tokens/",))
