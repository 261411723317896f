"""Read-only lists of births, labels, rules, facets, edges and collections."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from governance.explorer import filters
from governance.explorer.selectors import edges
from governance.host.admin import HostList
from governance.host.models import Birth, Collection, Edge, Facet, Label, LabelRule, Node
from governance.host.selectors import entities
from governance.topics.selectors import vocabulary
from governance.ui.links import link, named
from governance.ui.stored_words import label_source
from governance.ui.tabs import tab


class EntityList(HostList):
    tabs = (
        tab(_("Entities"), "host_birth_changelist"),
        tab(_("Labels"), "host_label_changelist"),
        tab(_("Label rules"), "host_labelrule_changelist"),
        tab(_("Facets"), "host_facet_changelist"),
        tab(_("Edges"), "host_edge_changelist"),
        tab(_("Collections"), "host_collection_changelist"),
    )


def _entity(entity: entities.Entity) -> str:
    return named("entity", entity.code, entity.label)


def _births_of(collection: str, label: Any) -> str:
    url = reverse("admin:host_birth_changelist", query={"collection": collection})
    return format_html('<a href="{}">{}</a>', url, label)


def _topics(codes: Iterable[str]) -> dict[str, str]:
    wanted = set(codes)
    found = Node.objects.in_bulk(wanted, field_name="code")
    return {code: named("topic", code, found[code].label) if code in found else code for code in wanted}


@admin.register(Birth)
class BirthAdmin(EntityList):
    route = "entities"
    filterset_class = filters.BirthFilters
    list_display = ("entity", "collection", "species_code", "governance_role", "born_at")
    list_display_links = None
    empty_text = _("There are no entities yet. The host registers them, or an operator imports them.")

    def get_urls(self) -> list[Any]:
        """A birth's own page is the entity page."""
        return [url for url in super().get_urls() if url.name == self.url_name("changelist")]

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        described = entities.describe((row.collection_name, row.entity_code) for row in rows)
        for row in rows:
            row.described = described[row.collection_name, row.entity_code]

    @admin.display(description=_("entity"))
    def entity(self, row: Any) -> str:
        return _entity(row.described)

    @admin.display(description=_("collection"))
    def collection(self, row: Birth) -> str:
        return _births_of(row.collection_name, row.collection_name)


@admin.register(Label)
class LabelAdmin(EntityList):
    route = "host/labels"
    filterset_class = filters.LabelFilters
    list_display = fields = ("entity", "topic", "source", "rule", "assigned_at", "origin")
    list_display_links = None
    empty_text = _("There are no labels yet. Approving a candidate adds one.")

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        births = Birth.objects.filter(entity_code__in=[row.entity_code for row in rows])
        described = entities.describe(births.values_list("collection_name", "entity_code"))
        shown = {entity.code: _entity(entity) for entity in described.values()}
        topics = _topics(row.label_code for row in rows)
        rules = LabelRule.objects.in_bulk([row.rule_id for row in rows if row.rule_id])
        for row in rows:
            row.shown_entity, row.shown_topic = shown.get(row.entity_code, row.entity_code), topics[row.label_code]
            row.shown_rule = link("rule", row.rule_id, rules[row.rule_id]) if row.rule_id in rules else row.rule_id

    @admin.display(description=_("entity"))
    def entity(self, row: Any) -> Any:
        return row.shown_entity

    @admin.display(description=_("topic"))
    def topic(self, row: Any) -> Any:
        return row.shown_topic

    @admin.display(description=_("rule"))
    def rule(self, row: Any) -> Any:
        return row.shown_rule

    @admin.display(description=_("assigned by"))
    def source(self, row: Label) -> str | None:
        return label_source(row.assigned_by)

    @admin.display(description=_("origin"))
    def origin(self, row: Label) -> str:
        return link("label", row.pk, _("Trace"))


@admin.register(LabelRule)
class RuleAdmin(EntityList):
    route = "host/rules"
    keyset = ("pk",)
    filterset_class = filters.RuleFilters
    list_display = ("name", "facet", "rule_type", "topic", "priority", "status")
    fields = (*list_display[1:], "condition")
    empty_text = _("There are no label rules. The host's own tools create them.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return LabelRule.objects.select_related("facet")

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        topics = _topics(row.result_label for row in rows)
        for row in rows:
            row.shown_topic = topics[row.result_label]

    @admin.display(description=_("topic"))
    def topic(self, row: Any) -> Any:
        return row.shown_topic


@admin.register(Facet)
class FacetAdmin(EntityList):
    route = "host/facets"
    keyset = ("code",)
    list_display = ("name", "code", "axis", "cardinality", "max_labels_per_entity", "status")
    fields = (*list_display[1:], "description")
    empty_text = _("There are no facets. Activating an axis of topics creates one.")

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        axes = vocabulary.axes_by_facet()
        for row in rows:
            row.its_axis = axes.get(row.code)

    @admin.display(description=_("axis"))
    def axis(self, row: Any) -> Any:
        return row.its_axis and named("axis", row.its_axis.pk, row.its_axis)


@admin.register(Edge)
class EdgeAdmin(EntityList):
    route = "host/edges"
    filterset_class = filters.EdgeFilters
    list_display = ("edge_type", "from_entity", "to_entity", "confidence", "status")
    fields = (*list_display, "edge_subtype", "weight", "valid_time", "provenance")
    empty_text = _("There are no edges. The host's own tools create them.")

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        edges.name_ends(rows)

    @admin.display(description=_("source"))
    def from_entity(self, row: Any) -> str:
        return _entity(row.source)

    @admin.display(description=_("target"))
    def to_entity(self, row: Any) -> str:
        return _entity(row.target)


@admin.register(Collection)
class CollectionAdmin(EntityList):
    route = "host/collections"
    keyset = ("collection_name",)
    filterset_class = filters.CollectionFilters
    list_display = ("collection_name", "entity", "governance_role", "owner", "coverage_status", "members")
    fields = (*list_display[1:], "description_policy", "birth_code_column")
    empty_text = _("There are no collections. The host's own tools register them.")

    @admin.display(description=_("code"))
    def entity(self, row: Collection) -> str:
        return link("entity", row.code)

    @admin.display(description=_("entities"))
    def members(self, row: Collection) -> str:
        return _births_of(row.collection_name, _("List them"))
