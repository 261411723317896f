"""The pages on which tokens are listed, made and revoked."""

from typing import Any

import django_filters
from django import forms
from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.api import changes, limits
from governance.api.models import Scope, State, Token
from governance.api.services import tokens
from governance.core.roles import Capability, role_blocker
from governance.council.models import Motion
from governance.ui import pages
from governance.ui.content import badge
from governance.ui.filters import ConsoleFilterSet
from governance.ui.lists import ConsoleAdmin

ROUTE = "tokens"


class TokenFilter(ConsoleFilterSet):
    agent = django_filters.CharFilter("agent_name", lookup_expr="icontains", label=_("Agent"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=State.choices, method="by_state")

    def by_state(self, rows: QuerySet[Token], name: str, value: str) -> QuerySet[Token]:
        if value == State.REVOKED:
            return rows.exclude(revoked_at=None)
        running = Q(expires_at__gt=timezone.now())
        return rows.filter(running if value == State.ACTIVE else ~running, revoked_at=None)


@admin.register(Token)
class TokenAdmin(ConsoleAdmin):
    route = ROUTE
    filterset_class = TokenFilter
    list_display = ("agent_name", "purpose", "may", "state", "last_used", "expires_at", "created_by")
    fields = (*list_display, "created_at", "prefix", "requests_a_minute", "revoked_at")
    change_list_template = "api/tokens.html"
    change_form_template = "api/token.html"
    empty_text = _("No agent has a token yet. An admin can make one.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Token]:
        return Token.objects.select_related("seat", "usage")

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        own = {"title": _("People and agents"), "lacking": role_blocker(Capability.ADMINISTER)}
        return super().list_context(request, queryset) | own

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        consent = Motion.objects.filter(kind=changes.Consent.kind, target=row.prefix).select_related("request").first()
        return super().detail_context(request, row) | {
            "lacking": role_blocker(Capability.ADMINISTER),
            "consent": consent,
        }

    @admin.display(description=_("scopes"))
    def may(self, row: Token) -> Any:
        barred = {} if row.can_vote else {Scope.VOTE.value: str(_("vote (not in force)"))}
        return ", ".join(barred.get(scope, scope) for scope in row.scopes)

    @admin.display(description=_("state"))
    def state(self, row: Token) -> str:
        return badge(row.state, row.state.label)

    @admin.display(description=_("last used"))
    def last_used(self, row: Token) -> Any:
        return row.usage.last_used_at if hasattr(row, "usage") else _("Never")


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
        help_text=_("Voting waits for the council's consent. No token can decide an assignment."),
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


def add(request: HttpRequest) -> HttpResponse:
    form, back = TokenForm(pages.posted(request)), reverse("admin:api_token_changelist")
    context = {"title": _("New token"), "crumbs": [(_("Agent tokens"), back)], "cancel_url": back}
    if form.is_valid():
        with pages.refusals_shown(request, form):
            issued = tokens.issue(actor=pages.user_of(request), **form.cleaned_data)
            # No redirect: the secret must not pass through the session or a cookie.
            address = request.build_absolute_uri(reverse("api:describe_token"))
            return pages.render(request, "api/issued.html", context | {"issued": issued, "address": address})
    return pages.render(request, "ui/form_page.html", context | {"form": form, "submit": _("Make the token")})


def revoke(request: HttpRequest, id: int) -> HttpResponse:
    token = get_object_or_404(Token, pk=id)
    with pages.refusals_shown(request):
        tokens.revoke(actor=pages.user_of(request), prefix=token.prefix, reason=request.POST.get("reason", ""))
        messages.success(request, _("The token is revoked."))
    return redirect("admin:api_token_change", id)
