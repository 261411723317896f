"""The audit trail's filters. Each is served by an index, however many rows an entry has."""

from functools import cached_property
from typing import Any

import django_filters
from django.apps import apps
from django.db.models import F, OuterRef, QuerySet, Subquery, Value
from django.utils.translation import gettext_lazy as _

from governance.audit.models import Event, Mention
from governance.audit.records import histories
from governance.audit.selectors import actions
from governance.core.actors import Channel
from governance.ui.counts import bounded_count
from governance.ui.filters import CodeFilter, ConsoleFilterSet, DayFilter

NEWEST_FIRST = ("-moment", "-number")
# The most selective comes first.
MENTIONED = ("request", "topic", "axis")


def entries(mentioning: str = "") -> QuerySet[Any]:
    """Entries with the key that `NEWEST_FIRST` pages by. It comes from the index that finds them."""
    if mentioning:
        found = Event.objects.filter(mentions__code=mentioning)
        return found.annotate(moment=F("mentions__at"), number=F("mentions__event_id"))
    return Event.objects.annotate(moment=F("at"), number=F("id"))


def about_entity(found: QuerySet[Any], code: str) -> QuerySet[Any]:
    rows = [
        history.objects.filter(entity_code=code).order_by().values("history_event_id")
        for history in histories().values()
        if any(index.fields[0] == "entity_code" for index in history._meta.indexes)
    ]
    assignments = apps.get_model("review.assignment").objects.filter(entity_code=code).values("pk")
    rows += [
        history.objects.filter(assignment__in=assignments).order_by().values("history_event_id")
        for history in histories().values()
        if any(index.fields[0] == "assignment" for index in history._meta.indexes)
    ]
    return found.filter(pk__in=Mention.objects.filter(code=code).values("event_id").union(*rows, all=True))


class TrailFilters(ConsoleFilterSet):
    entity = CodeFilter(kind="entity", label=_("Entity"), method="by_entity")
    topic = CodeFilter(kind="topic", label=_("Topic"), method="by_mention")
    axis = CodeFilter(kind="axis", label=_("Axis"), method="by_mention")
    request = CodeFilter(kind="request", label=_("Request"), method="by_mention")
    actor = CodeFilter(kind="actor", label=_("Actor"))
    action = django_filters.ChoiceFilter(label=_("action"))
    channel = django_filters.ChoiceFilter(label=_("channel"), choices=Channel.choices)
    date_from = DayFilter("moment", "gte", label=_("first day"))
    date_to = DayFilter("moment", "lte", label=_("last day"))

    def __init__(self, data: Any) -> None:
        super().__init__(data, entries())
        offered = {*actions.in_use(), *actions.NAMES.keys() & {data.get("action")}}
        named = sorted(((action, actions.name_of(action)) for action in offered), key=lambda choice: choice[1])
        self.filters["action"].extra["choices"] = named

    @cached_property
    def leading(self) -> str:
        """The code whose index is walked. An entity has so few entries that it needs none."""
        if "entity" in self.applied:
            return ""
        name = next((name for name in MENTIONED if name in self.applied), None)
        if name is None or (name == "axis" and self._is_actor_better()):
            return ""
        return str(self.applied[name])

    def _is_actor_better(self) -> bool:
        """Nearly every entry may be about one axis. Then an actor's index, if one is asked for, finds them sooner."""
        return "actor" in self.applied and not bounded_count(Mention.objects.filter(code=self.applied["axis"])).exact

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return super().filter_queryset(entries(self.leading))

    def by_entity(self, found: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        return about_entity(found, code)

    def by_mention(self, found: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        if code == self.leading:
            return found
        # One probe for each entry. With EXISTS, the planner may read all of the code's mentions for a join.
        mention = Mention.objects.filter(code=code, at=OuterRef("at"), event=OuterRef("pk"))
        return found.filter(Subquery(mention.values(is_there=Value(True))))


def narrowed(rows: QuerySet[Any], entity: str = "", topic: str = "") -> QuerySet[Any]:
    """History rows about this entity and topic. A table that names neither is left whole."""
    if any(field.name == "assignment" for field in rows.model.tracked_fields):
        about = {"assignment__entity_code": entity, "assignment__node": topic}
        return rows.filter(**{lookup: code for lookup, code in about.items() if code})
    wanted = {"entity_code": entity, "node_ref": topic, "label_code": topic}
    return rows.filter(**{f.attname: wanted[f.column] for f in rows.model.tracked_fields if wanted.get(f.column)})
