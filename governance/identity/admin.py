"""Read-only lists of logical units and their aliases."""

from typing import Any

from django.contrib import admin
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.host.admin import HostList
from governance.host.models import Birth
from governance.host.selectors import catalog
from governance.identity.filters import AliasFilters, UnitFilters
from governance.identity.models import Alias, Authority, LogicalUnit
from governance.identity.selectors import units
from governance.identity.tabs import TABS
from governance.ui.content import badge, content
from governance.ui.links import link

MOST_ALIASES = 50
MOST_HISTORY = 20


@admin.register(LogicalUnit)
class UnitAdmin(HostList):
    route = "addresses/units"
    tabs = TABS
    keyset = ("canonical_address",)
    filterset_class = UnitFilters
    list_display = ("canonical_address", "doc_code", "lifecycle_status", "authority", "format_version", "problems")
    fields = (*list_display[1:-1], "section_type", "section_code", "parent", "owner", "identity_profile", "id")
    change_form_template = "identity/unit.html"
    empty_text = _("There are no logical units. The host's own tools create them.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return units.units()

    def notices(self) -> list[str]:
        if set(units.UPGRADED.values()) <= catalog.columns(units.TABLE).keys():
            return []
        return [
            gettext(
                "Authority and format version are unavailable: the database lacks their columns. "
                "An operator can add them with “axis-console upgrade_host phase-alpha --apply”."
            )
        ]

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        aliased = units.has_aliases()
        aliases = Alias.objects.filter(target_unit_id=row.pk).order_by("-valid_from")
        shown = list(aliases[: MOST_ALIASES + 1]) if aliased else []
        codes = [f"{units.TABLE}::{row.pk}", row.canonical_address]
        return super().detail_context(request, row) | {
            "notices": [*self.notices(), *units.warnings(row)],
            "birth": Birth.objects.filter(collection_name=units.TABLE, entity_code__in=codes).first(),
            "aliases": shown[:MOST_ALIASES],
            "more_aliases": len(shown) > MOST_ALIASES,
            "no_aliases": "" if aliased else units.no_aliases(),
        }

    @admin.display(description=_("authority"))
    def authority(self, row: Any) -> Any:
        if not hasattr(row, "authority"):
            return format_html('<span class="quiet">{}</span>', gettext("unavailable"))
        label = dict(Authority.choices).get(row.authority)
        state = "official" if row.authority == Authority.ENACTED else "draft" if label else "error"
        return row.authority and badge(state, label or row.authority)

    @admin.display(description=_("format version"))
    def format_version(self, row: Any) -> Any:
        return getattr(row, "format_version", format_html('<span class="quiet">{}</span>', gettext("unavailable")))

    @admin.display(description=_("problems"))
    def problems(self, row: Any) -> str:
        return content(units.warnings(row))

    @admin.display(description=_("parent"))
    def parent(self, row: Any) -> Any:
        found = LogicalUnit.objects.filter(pk=row.parent_id).first() if row.parent_id else None
        return found and link("unit", found.pk, found.canonical_address)


@admin.register(Alias)
class AliasAdmin(HostList):
    route = "addresses/aliases"
    tabs = TABS
    keyset = ("alias_text", "alias_id")
    filterset_class = AliasFilters
    list_display = ("alias_text", "target", "alias_kind", "current_state", "valid_from", "valid_until", "created_by")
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
    def current_state(self, row: Alias) -> str:
        return badge(*row.state)
