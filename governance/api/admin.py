"""The list of agents' tokens, and the page of each."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from governance.accounts.tabs import TABS
from governance.api import changes
from governance.api.filters import TokenFilter
from governance.api.models import Scope, Token
from governance.core.roles import Capability, role_blocker
from governance.council.models import Motion
from governance.ui.content import badge
from governance.ui.lists import ConsoleAdmin


@admin.register(Token)
class TokenAdmin(ConsoleAdmin):
    route = "tokens"
    filterset_class = TokenFilter
    list_display = ("agent_name", "purpose", "may", "state", "last_used", "expires_at", "created_by")
    fields = (*list_display, "created_at", "prefix", "requests_a_minute", "revoked_at")
    tabs = TABS
    change_list_template = "api/tokens.html"
    change_form_template = "api/token.html"
    empty_text = _("No agent has a token yet. An admin can make one.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Token]:
        return Token.objects.select_related("seat", "usage")

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        own = {"title": _("People and agents"), "role_blocker": role_blocker(Capability.ADMINISTER)}
        return super().list_context(request, queryset) | own

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        consent = Motion.objects.filter(kind=changes.Consent.kind, target=row.prefix).select_related("request").first()
        return super().detail_context(request, row) | {
            "role_blocker": role_blocker(Capability.ADMINISTER),
            "consent": consent,
        }

    @admin.display(description=_("scopes"))
    def may(self, row: Token) -> Any:
        not_in_force = {} if row.can_vote else {Scope.VOTE.value: str(_("vote (not in force)"))}
        return ", ".join(not_in_force.get(scope, scope) for scope in row.scopes)

    @admin.display(description=_("state"))
    def state(self, row: Token) -> str:
        return badge(row.state, row.state.label)

    @admin.display(description=_("last used"))
    def last_used(self, row: Token) -> Any:
        return row.usage.last_used_at if hasattr(row, "usage") else _("Never")
