"""The list of people, and each person's page."""

from typing import Any

import django_filters
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from governance.accounts import lockout, selectors
from governance.accounts.changes import GrantRoles
from governance.accounts.forms import RolesForm
from governance.accounts.tabs import TABS
from governance.accounts.views.people import crumbs
from governance.core.roles import Capability, Role, role_blocker
from governance.council.selectors.constitution import council_exists
from governance.council.selectors.people import removal_blocker
from governance.council.selectors.queue import open_motions
from governance.ui.content import badge
from governance.ui.filters import ConsoleFilterSet, YesNoFilter
from governance.ui.lists import ConsoleAdmin
from governance.ui.text_filter import TextFilter


class PeopleFilter(ConsoleFilterSet):
    q = TextFilter("username", label=_("Username"))
    role = django_filters.ChoiceFilter("groups__name", label=_("Role"), choices=Role.choices)
    active = YesNoFilter("is_active", label=_("Active"))


@admin.register(User)
class PeopleAdmin(ConsoleAdmin):
    route = "people"
    filterset_class = PeopleFilter
    keyset = ("username",)
    list_display = ("username", "roles", "seat", "second_factor", "state", "last_login")
    fields = ("email", "roles", "seat", "second_factor", "state", "last_login", "date_joined")
    tabs = TABS
    change_list_template = "accounts/people.html"
    change_form_template = "accounts/person.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return User.objects.prefetch_related("groups", "seats", "authenticator_set")

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        return super().list_context(request, queryset) | {"title": _("People and agents")}

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        held = [group.name for group in row.groups.all() if group.name in Role.values]
        return super().detail_context(request, row) | {
            "crumbs": crumbs(),
            "form": RolesForm(initial={"roles": held, "shown": held}),
            "role_blocker": role_blocker(Capability.ADMINISTER),
            "locked": lockout.is_locked(row.username),
            "reset_blocker": selectors.reset_blocker(row),
            "link_blocker": selectors.link_blocker(row),
            "tokens": selectors.live_tokens_of(row),
            "council_exists": council_exists(),
            "recused": f"user:{row.pk}",
            "pending": open_motions().filter(kind=GrantRoles.kind, target=row.username).select_related("request"),
            "deactivation_blocker": removal_blocker(row),
        }

    @admin.display(description=_("roles"))
    def roles(self, row: User) -> str:
        names = [str(Role(group.name).label) for group in row.groups.all() if group.name in Role.values]
        return ", ".join(sorted(names) + ([str(_("Superuser"))] if row.is_superuser else []))

    @admin.display(description=_("seat"))
    def seat(self, row: Any) -> str:
        return next((seat.name for seat in row.seats.all() if seat.active), "")

    @admin.display(description=_("second factor"))
    def second_factor(self, row: Any) -> bool:
        return bool(row.authenticator_set.all())

    @admin.display(description=_("state"))
    def state(self, row: User) -> str:
        return badge("active", _("active")) if row.is_active else badge("inactive", _("deactivated"))
