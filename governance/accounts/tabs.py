"""The tabs between the lists of people and of agents."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

TABS = (
    tab(_("People"), "auth_user_changelist"),
    tab(_("Agents' tokens"), "api_token_changelist"),
)
