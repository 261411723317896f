"""The filters of the assignment lists and of the review screen."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.core.reads import Read
from governance.registry.choices import Kind
from governance.review.models import Assignment
from governance.review.models.assignment import WAITING, AssignedBy, QuarantineReason, ReviewMode, Status, Zone
from governance.review.selectors import deciders, search, tally
from governance.ui.counts import Count, bounded_count
from governance.ui.filters import CodeFilter, ConsoleFilterSet, DayFilter, YesNoFilter

Assignments = QuerySet[Assignment]
Choices = list[tuple[str, str]]
# Every row that one of these filters matches has a `decided_at`. Saying so opens its partial index.
DECISION_TIMED = {"mode", "decided_by", "decided_from", "decided_to"}
SORTS = {
    "-confidence": (_("Highest confidence first"), ("-queue_rank", "-id")),
    "confidence": (_("Lowest confidence first"), ("queue_rank", "id")),
    "-proposed": (_("Newest first"), ("-created_at", "-id")),
    "proposed": (_("Oldest first"), ("created_at", "id")),
    "-decided": (_("Decided rows, latest first"), ("-decided_at", "-id")),
    "decided": (_("Decided rows, earliest first"), ("decided_at", "id")),
}


def read_reviewed_axes() -> Read[Choices]:
    def choice(code: str, name: str) -> tuple[str, str]:
        return code, f"{name} ({code})" if name and name != code else code

    statement = "SELECT axis_code AS code, axis_name AS name FROM public.axis_registry WHERE axis_kind = %s ORDER BY 1"
    return Read(statement, [Kind.UNCERTAIN.value], lambda rows: [choice(**row) for row in rows])


def reviewed_axes() -> Choices:
    return read_reviewed_axes().alone()


def stale_condition() -> Q:
    """Undecided for longer than the axis's coverage rule allows."""
    now, old = timezone.now(), Q(pk__in=[])
    rules = "SELECT axis_code, stale_after_days FROM governance.axis_rules WHERE stale_after_days IS NOT NULL"
    for rule in sql.rows(rules + " AND axis_kind = 'uncertain'"):
        old |= Q(axis=rule["axis_code"], created_at__lt=now - timedelta(days=rule["stale_after_days"]))
    return WAITING & old


def confidence_filter(label: Any, method: str) -> django_filters.NumberFilter:
    widget = forms.NumberInput({"step": "any"})
    return django_filters.NumberFilter(
        label=label, method=method, min_value=0, max_value=1, decimal_places=4, widget=widget
    )


class SearchForm(forms.Form):
    def clean_q(self) -> str:
        text: str = self.cleaned_data["q"]
        self.search = search.matching(text) if text else Q()
        return text


class QueueFilter(ConsoleFilterSet):
    """For a queue, whose zone and status are fixed."""

    q = django_filters.CharFilter(label=_("Search"), method="by_search", max_length=500)
    axis = django_filters.ChoiceFilter(label=_("Axis"))
    topic = CodeFilter("node", kind="topic", label=_("Topic"))
    collection = CodeFilter("entity_collection", kind="collection", label=_("Collection"))
    proposer = CodeFilter("created_by", kind="proposer", label=_("Proposer"))
    assigned_by = django_filters.ChoiceFilter(label=_("Kind of proposer"), choices=AssignedBy.choices)
    confidence_min = confidence_filter(_("Confidence from"), "by_least_confidence")
    confidence_max = confidence_filter(_("Confidence up to"), "by_most_confidence")
    proposed_from = DayFilter("created_at", lookup_expr="gte", label=_("Proposed from"))
    proposed_to = DayFilter("created_at", lookup_expr="lte", label=_("Proposed up to"))
    stale: YesNoFilter | None = YesNoFilter(label=_("Stale"), method="by_staleness")

    class Meta:
        form = SearchForm

    def __init__(self, *args: Any, axes: Choices | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.filters["axis"].extra["choices"] = reviewed_axes() if axes is None else axes

    def by_search(self, rows: Assignments, name: str, value: str) -> Assignments:
        return rows.filter(self.form.search)

    # The queue's indexes are on `queue_rank`: the confidence, or -1 where there is none.
    def by_least_confidence(self, rows: Assignments, name: str, value: Decimal) -> Assignments:
        return rows.filter(queue_rank__gte=value)

    def by_most_confidence(self, rows: Assignments, name: str, value: Decimal) -> Assignments:
        return rows.filter(queue_rank__range=(0, value))

    def by_staleness(self, rows: Assignments, name: str, value: bool) -> Assignments:
        return rows.filter(stale_condition()) if value else rows.exclude(stale_condition())

    def count(self, zone: str | None) -> Count:
        """Exact where the tally can answer. `zone` is the one zone of active rows in view, if there is one."""
        applied = self.applied
        if zone is None or self.errors or not applied.keys() <= {"axis", "topic", "zone", "status", "sort"}:
            return bounded_count(self.qs)
        return Count(tally.total(zone, axis_code=applied.get("axis"), node_code=applied.get("topic", "")))


def sort_filter(*names: str) -> django_filters.ChoiceFilter:
    """It narrows nothing: the list reads it when it pages."""
    choices = [(name, SORTS[name][0]) for name in names]
    return django_filters.ChoiceFilter(label=_("Order"), choices=choices, method=lambda rows, name, value: rows)


class QuarantineFilter(QueueFilter):
    stale = None
    sort = sort_filter("-confidence", "confidence", "-proposed", "proposed")
    reason = django_filters.ChoiceFilter("quarantine_reason", label=_("Reason"), choices=QuarantineReason.choices)

    @property
    def sorted_by(self) -> str:
        return self.applied.get("sort", "-confidence")


class AssignmentFilter(QueueFilter):
    zone = django_filters.ChoiceFilter(label=_("Stage"), choices=Zone.choices)
    status = django_filters.ChoiceFilter(label=_("Status"), choices=Status.choices)
    request = CodeFilter("review_decision_ref", kind="request", label=_("Request"))
    mode = django_filters.ChoiceFilter("review_mode", label=_("Reviewed"), choices=ReviewMode.choices)
    unscored = YesNoFilter(method="by_lack_of_score", label=_("No confidence given"))
    decided_by = CodeFilter(kind="actor", method="by_decider", label=_("Decided by"))
    decided_from = DayFilter("decided_at", lookup_expr="gte", label=_("Decided from"))
    decided_to = DayFilter("decided_at", lookup_expr="lte", label=_("Decided up to"))

    def by_lack_of_score(self, rows: Assignments, name: str, value: bool) -> Assignments:
        return rows.filter(queue_rank__lt=0) if value else rows.filter(queue_rank__gte=0)

    def by_decider(self, rows: Assignments, name: str, value: str) -> Assignments:
        return deciders.decided_by(rows, value)

    @property
    def only_decided(self) -> bool:
        return bool(self.applied.keys() & DECISION_TIMED) or self.applied.get("sort") in ("decided", "-decided")

    def filter_queryset(self, queryset: Assignments) -> Assignments:
        # PostgreSQL cannot know that no waiting row has a decision, and would read the whole queue to learn it.
        if self.active_zone in (Zone.CANDIDATE, Zone.QUARANTINE) and (self.only_decided or "request" in self.applied):
            return queryset.none()
        return super().filter_queryset(queryset.filter(decided_at__isnull=False) if self.only_decided else queryset)

    @property
    def active_zone(self) -> str | None:
        return self.applied.get("zone") if self.applied.get("status") == Status.ACTIVE else None


class AssignmentListFilter(AssignmentFilter):
    sort = sort_filter(*SORTS)

    def chips(self) -> list[dict[str, Any]]:
        """A tab already says which zone and status are listed."""
        is_a_tab = self.active_zone in (Zone.CANDIDATE, Zone.APPROVED)
        said = [self.filters[name].label for name in ("zone", "status")] if is_a_tab else []
        return [chip for chip in super().chips() if chip["label"] not in said]

    @property
    def sorted_by(self) -> str:
        """Unless one is chosen, an order in which the matching rows come early, so that a page stops soon."""
        if "sort" in self.applied:
            return self.applied["sort"]
        if self.active_zone and "decided_by" not in self.applied:
            return "-confidence"
        return "-decided" if self.only_decided else "-proposed"
