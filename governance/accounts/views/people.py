"""The list of people, and what an admin can do to each."""

from typing import Any

import django_filters
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from governance.accounts import lockout, services
from governance.accounts.forms import NewPasswordForm, NewPersonForm, RolesForm
from governance.core.roles import Capability, Role, role_blocker
from governance.council.services import people
from governance.ui import pages
from governance.ui.content import badge
from governance.ui.filters import ConsoleFilterSet, YesNoFilter
from governance.ui.lists import ConsoleAdmin

ADMIN = Capability.ADMINISTER


class PeopleFilter(ConsoleFilterSet):
    q = django_filters.CharFilter("username", "icontains", label=_("Username"))
    role = django_filters.ChoiceFilter("groups__name", label=_("Role"), choices=Role.choices)
    active = YesNoFilter("is_active", label=_("Active"))


@admin.register(User)
class PeopleAdmin(ConsoleAdmin):
    route = "people"
    filterset_class = PeopleFilter
    keyset = ("username",)
    list_display = ("username", "roles", "seat", "second_factor", "state", "last_login")
    fields = ("email", "roles", "seat", "second_factor", "state", "last_login", "date_joined")
    change_list_template = "accounts/people.html"
    change_form_template = "accounts/person.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return User.objects.prefetch_related("groups", "seats", "authenticator_set")

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        return super().list_context(request, queryset) | {"title": _("People and agents")}

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        held = [group.name for group in row.groups.all() if group.name in Role.values]
        return super().detail_context(request, row) | {
            "crumbs": _crumbs(),
            "form": RolesForm(initial={"roles": held, "shown": held}),
            "lacking": role_blocker(ADMIN),
            "locked": lockout.is_locked(row.username),
            "cannot_reset": services.reset_obstacle(row),
            "cannot_deactivate": people.removal_obstacle(row),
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


def add(request: HttpRequest) -> HttpResponse:
    form = NewPersonForm(pages.posted(request))
    if form.is_valid():
        given = {name: form.cleaned_data[name] for name in ("name", "roles", "password", "email")}
        with pages.refusals_shown(request, form):
            return _done(request, people.add_user(actor=pages.user_of(request), **given))
    context = {"title": _("Add a person"), "crumbs": _crumbs(), "form": form, "submit": _("Add")}
    return pages.render(request, "ui/form_page.html", context)


def reset_password(request: HttpRequest, id: int) -> HttpResponse:
    user, form = get_object_or_404(User, pk=id), NewPasswordForm(pages.posted(request))
    if user == request.user:
        return redirect("admin:password_change")
    if form.is_valid():
        with pages.refusals_shown(request, form):
            services.set_password(actor=pages.user_of(request), user=user, password=form.cleaned_data["password"])
            return _done(request, user)
    title = _("Set a password for %(name)s") % {"name": user}
    context = {"title": title, "crumbs": _crumbs(), "form": form, "submit": _("Set password")}
    return pages.render(request, "ui/form_page.html", context | {"intro": services.reset_obstacle(user)})


def change(request: HttpRequest, id: int) -> HttpResponse:
    user, action = get_object_or_404(User, pk=id), request.POST.get("action")
    actor = pages.user_of(request)
    with pages.refusals_shown(request):
        if action == "roles" and (form := RolesForm(request.POST)).is_valid():
            wanted, shown = set(form.cleaned_data["roles"]), set(form.cleaned_data["shown"])
            reason = form.cleaned_data["reason"]
            services.set_roles(actor=actor, user=user, grant=wanted - shown, revoke=shown - wanted, reason=reason)
        elif action in {"activate", "deactivate"}:
            services.set_active(actor=actor, user=user, active=action == "activate")
        elif action == "unlock":
            services.unlock(actor=actor, user=user)
        elif action == "second_factor" and user != actor:
            services.remove_second_factor(actor=actor, user=user)
        else:
            raise Http404
        return _done(request, user)
    return redirect("admin:auth_user_change", user.pk)


def _done(request: HttpRequest, user: User) -> HttpResponse:
    messages.success(request, _("Saved."))
    return redirect("admin:auth_user_change", user.pk)


def _crumbs() -> list[tuple[Any, str]]:
    return [(_("People and agents"), reverse("admin:auth_user_changelist"))]
