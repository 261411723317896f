"""Compares a node contract that the host wrote with the console's."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal
from governance.core.text import made_storable
from governance.explorer.errors import SourceError, limited
from governance.explorer.models import Settings
from governance.explorer.selectors.axes import live_axes
from governance.files.problems import excerpt
from governance.host.selectors import catalog

CONTRACT = "v_rp_universal_node_ui_contract"
KEYS = ("axis_code", "node_code")
Row = dict[str, Any]


@dataclass(frozen=True)
class ValueDifference:
    node_code: str
    column: str
    host: Any
    console: Any


@dataclass
class AxisComparison:
    """`error` says why the console has no nodes for an axis that the host's view has."""

    axis_code: str
    shared: int = 0
    only_in_host: list[str | None] = field(default_factory=list)
    only_in_console: list[str] = field(default_factory=list)
    values: list[ValueDifference] = field(default_factory=list)
    error: str | None = None

    @property
    def codes_agree(self) -> bool:
        return not (self.only_in_host or self.only_in_console)


@dataclass(frozen=True)
class Comparison:
    """`axes` are those of the host's view. The console's `further_axes` are no disagreement: a row adds an axis."""

    view: str
    axes: list[AxisComparison]
    further_axes: list[str]
    columns_only_in_host: list[str]
    columns_only_in_console: list[str]

    @property
    def codes_agree(self) -> bool:
        return all(axis.codes_agree for axis in self.axes)

    def differing_columns(self) -> dict[str, int]:
        """How many nodes differ in each column."""
        return dict(Counter(value.column for axis in self.axes for value in axis.values))


def host_contracts() -> list[str]:
    """The host's views that look like a node contract, and do not read the console's."""
    return sql.column(sql.load("explorer/host_contracts"))


def compare(view: str) -> Comparison:
    """`view` has its schema, unless that is public. Each statement runs under the explorer's time limit."""
    parts = sql.value("SELECT governance.explorer_name(%s)", [made_storable(view)])
    theirs = list(catalog.columns(parts[1], parts[0])) if parts else []
    if not theirs:
        raise Refusal(_("The database has no view %(view)s that the console may read.") % {"view": excerpt(view)})
    name, ours = ".".join(parts), list(catalog.columns(CONTRACT, "governance"))
    if not set(KEYS) <= set(theirs):
        raise Refusal(_("%(view)s is no node contract: it lacks axis_code or node_code.") % {"view": name})
    by_axis = defaultdict(list)
    try:
        for row in _rows(sql.identifier(*parts), "true", []):
            by_axis[str(row["axis_code"])].append(row)
    except SourceError as error:
        raise Refusal(_("%(view)s cannot be read. %(cause)s") % {"view": name, "cause": error}) from error
    columns = [column for column in ours if column in theirs and column not in KEYS]
    registered = set(live_axes().values_list("pk", flat=True))
    return Comparison(
        name,
        [_compare_axis(code, by_axis[code], columns, code in registered) for code in sorted(by_axis)],
        sorted(registered - set(by_axis)),
        [column for column in theirs if column not in ours],
        [column for column in ours if column not in theirs],
    )


def _rows(relation: str, condition: str, params: list[str]) -> list[Row]:
    statement = sql.compose("SELECT to_json(v) FROM {view} v WHERE {condition}", view=relation, condition=condition)
    with limited(Settings.current().time_limit_ms):
        return sql.column(statement, params)


def _console_nodes(axis_code: str) -> dict[str, Row]:
    """Raises the SourceError that marks the axis."""
    rows = _rows("governance.explorer_contract", "axis = %s", [axis_code])
    if rows and rows[0]["source_error"]:
        raise SourceError(rows[0]["source_status"], rows[0]["source_error"])
    return {
        row["node_code"]: row
        | {"grouping_status": row["host_grouping_status"], "drill_action": row["host_drill_action"]}
        for row in rows
    }


def _compare_axis(code: str, theirs: list[Row], columns: list[str], registered: bool) -> AxisComparison:
    result, ours = AxisComparison(code), {}
    if not registered:
        result.error = _("The registry has no such axis, or it is retired.")
    else:
        try:
            ours = _console_nodes(code)
        except SourceError as error:
            result.error = f"{error} {error.advice}"
    host = {None if row["node_code"] is None else str(row["node_code"]): row for row in theirs}
    shared = sorted(node for node in ours if node in host)
    result.shared = len(shared)
    result.only_in_host = sorted((node for node in host if node not in ours), key=str)
    result.only_in_console = sorted(node for node in ours if node not in host)
    result.values = [found for node in shared for found in _differences(host[node], ours[node], columns)]
    return result


def _differences(host: Row, console: Row, columns: list[str]) -> Iterator[ValueDifference]:
    for column in columns:
        if _unordered(host[column]) != _unordered(console[column]):
            yield ValueDifference(console["node_code"], column, host[column], console[column])


def _unordered(value: Any) -> Any:
    return sorted(value, key=repr) if isinstance(value, list) else value
