"""Lists, adds and ends aliases."""

from typing import Any
from uuid import UUID

import django_filters
from django.contrib import admin, messages
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.core.roles import Capability
from governance.host.lists import HostList
from governance.identity import addresses
from governance.identity.forms import AliasForm, EndForm
from governance.identity.models import Alias, AliasKind, LogicalUnit
from governance.identity.models.addresses import valid_at
from governance.identity.selectors import units
from governance.identity.services import aliases
from governance.identity.tabs import TABS
from governance.ui import pages
from governance.ui.content import badge
from governance.ui.filters import ConsoleFilterSet, YesNoFilter
from governance.ui.links import link

ADMIN = Capability.ADMINISTER
MOST_HISTORY = 20


class AliasFilters(ConsoleFilterSet):
    alias = django_filters.CharFilter("alias_text", "startswith", label=_("Alias starts with"))
    target = django_filters.CharFilter("target_address", label=_("Target address"))
    kind = django_filters.ChoiceFilter("alias_kind", choices=AliasKind.choices, label=_("Kind"))
    in_force = YesNoFilter(method="by_force", label=_("In force"))

    def by_force(self, queryset: QuerySet[Any], name: str, value: bool) -> QuerySet[Any]:
        return (queryset.filter if value else queryset.exclude)(valid_at(timezone.now()))


@admin.register(Alias)
class AliasAdmin(HostList):
    route = "addresses/aliases"
    tabs = TABS
    keyset = ("alias_text", "alias_id")
    filterset_class = AliasFilters
    list_display = ("alias_text", "target", "alias_kind", "standing", "valid_from", "valid_until", "created_by")
    fields = (*list_display[1:], "rationale", "scenario_ref")
    change_list_template = "identity/aliases.html"
    change_form_template = "identity/alias.html"
    empty_text = _("There are no aliases. An admin can add one, so that an old address still resolves.")

    def require_tables(self) -> None:
        units.require_aliases()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        targets = LogicalUnit.objects.filter(pk=OuterRef("target_unit_id"))
        return Alias.objects.annotate(target_address=Subquery(targets.values("canonical_address")))

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        history = Alias.history.filter(alias_id=row.pk).order_by("-history_id")[:MOST_HISTORY]
        return super().detail_context(request, row) | {"history": history}

    @admin.display(description=_("target"))
    def target(self, row: Any) -> str:
        if row.target_address is None:
            return badge("error", gettext("No such unit"))
        return link("unit", row.target_unit_id, row.target_address)

    @admin.display(description=_("state"))
    def standing(self, row: Alias) -> str:
        return badge(*row.state)


def add(request: HttpRequest) -> HttpResponse:
    units.require_aliases()
    initial = {name: request.GET.get(name, "") for name in ("text", "target")}
    form = AliasForm(pages.posted(request), initial=initial)
    if form.is_valid():
        with pages.refusals_shown(request, form):
            alias = aliases.add(actor=pages.user_of(request), **form.cleaned_data)
            messages.success(request, gettext("The alias was added."))
            if addresses.resolve(alias.alias_text, at=max(alias.valid_from, timezone.now())).is_ambiguous:
                messages.warning(request, gettext("This address names several units. Resolving it shows them all."))
            return redirect("admin:identity_alias_change", alias.pk)
    back = reverse("admin:identity_alias_changelist")
    return _form_page(request, form, back, title=_("Add an alias"), submit=_("Add the alias"))


def end(request: HttpRequest, id: UUID) -> HttpResponse:
    units.require_aliases()
    alias, form = get_object_or_404(Alias, pk=id), EndForm(pages.posted(request))
    back = reverse("admin:identity_alias_change", args=[id])
    if form.is_valid():
        with pages.refusals_shown(request, form):
            aliases.end(actor=pages.user_of(request), alias_id=id, **form.cleaned_data)
            messages.success(request, gettext("The alias's end was recorded."))
            return redirect(back)
    title = gettext("End the alias %(alias)s") % {"alias": alias}
    intro = _("It will stop resolving from that time on. Resolving as of an earlier time will still find it.")
    return _form_page(request, form, back, title=title, intro=intro, submit=_("End the alias"))


def _form_page(request: HttpRequest, form: Any, back: str, **texts: Any) -> HttpResponse:
    crumbs = [(_("Aliases"), reverse("admin:identity_alias_changelist"))]
    return pages.render(request, "ui/form_page.html", {"form": form, "cancel_url": back, "crumbs": crumbs, **texts})
