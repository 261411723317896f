"""Reads the node contract, one axis at a time and under the time limit."""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.explorer.errors import SourceError, limited
from governance.explorer.models import Settings
from governance.registry.choices import CountSemantics
from governance.registry.models import Axis


class Reliability(TextChoices):
    EXACT = "EXACT", _("Counted exactly")
    REPORTED = "REPORTED", _("As the source reports it")
    ESTIMATED = "ESTIMATED", _("Estimated from the database's statistics")
    AT_LEAST = "AT_LEAST", _("A lower bound: counting stopped early")
    UNKNOWN = "UNKNOWN", _("Not known")


@dataclass(slots=True, eq=False)
class Node:
    """A row of the contract. Its entities are `entity_codes`, or else those that carry all of `label_codes`."""

    node_code: str
    label: str
    parent_codes: list[str]
    count_value: int | None
    child_count: int
    node_status: str | None
    group_value: str | None
    entity_codes: list[str] | None
    label_codes: list[str] | None
    coordinates: list[dict[str, str]] | None
    reliability_note: str | None
    grouping_status: str
    drill_action: str
    next_route: str
    governance_class: str
    is_candidate: bool
    reliability_label: str
    other_label: str = ""


@dataclass(frozen=True)
class Binding:
    """A registry row's presentation, with the defaults applied."""

    governance_class: str
    is_candidate: bool
    count_semantics: str
    source_scope: str
    ui_render_kind: str
    route_prefix: str
    grouping_threshold: int | None
    grouping_notice: str | None
    has_resolver: bool
    resolver_status: str | None
    resolver_error: str | None
    final_substrate_ref: str | None
    owner_blocker: str | None
    related_axes: list[str]
    proof_source: str | None

    @property
    def is_additive(self) -> bool:
        return self.count_semantics == CountSemantics.ADDITIVE

    @property
    def resolver_failure(self) -> SourceError | None:
        return SourceError(self.resolver_status, self.resolver_error or "") if self.resolver_status else None


@dataclass
class Reading:
    """An axis's nodes in order, or the error that marks it. Topics have no count until `count` gives them one."""

    axis: Axis
    binding: Binding
    settings: Settings
    nodes: list[Node] = field(default_factory=list)
    error: SourceError | None = None

    def count(self, nodes: Iterable[Node]) -> None:
        """Counts the labels of these topics. If that fails, their counts stay unknown."""
        topics = {n.node_code: n for n in nodes if n.count_value is None and n.label_codes == [n.node_code]}
        if not topics:
            return
        with suppress(SourceError), limited(self.settings.time_limit_ms):
            for row in sql.rows("SELECT * FROM governance.explorer_label_counts(%s)", [list(topics)]):
                topics[row["code"]].count_value = row["count_value"]
                topics[row["code"]].reliability_label = row["count_basis"]


def as_json(axis: Axis) -> str:
    return json.dumps({column.attname: getattr(axis, column.attname) for column in Axis._meta.fields}, default=str)


def read(axis: Axis) -> Reading:
    """Computes this axis and no other. It need not be saved, and nothing is."""
    settings, row = Settings.current(), as_json(axis)
    binding = Binding(**sql.rows("SELECT * FROM governance.explorer_bind(%s::jsonb)", [row])[0])
    reading = Reading(axis, binding, settings)
    try:
        with limited(settings.time_limit_ms):
            found = sql.rows(sql.load("explorer/nodes"), {"axis": row, "binding": json.dumps(vars(binding))})
        reading.nodes = [_node(**values) for values in found]
    except SourceError as error:
        reading.error = error
    return reading


def _node(source_status: str, source_error: str, **values: Any) -> Node:
    if source_error:
        raise SourceError(source_status, source_error)
    return Node(**values)
