"""Exact counts of active assignments, read from the table that triggers keep."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from governance.core import sql
from governance.core.reads import Read, first_value


def by_axis() -> dict[str, Counter[str]]:
    """`by_axis()[axis_code][zone]`. Anything missing counts as 0."""
    return _grouped("axis_code", "node_ref = ''", [])


def by_node(axis_code: str) -> dict[str, Counter[str]]:
    """`by_node(axis_code)[node_code][zone]`."""
    return _grouped("node_ref", "node_ref <> '' AND axis_code = %s", [axis_code])


def of_nodes(codes: Sequence[str]) -> dict[str, Counter[str]]:
    """`of_nodes(codes)[node_code][zone]`, on whichever axis."""
    return _grouped("node_ref", "node_ref = ANY (%s)", [list(codes)])


def read_total(zone: str, *, axis_code: str | None = None, node_code: str = "") -> Read[int]:
    statement = (
        "SELECT coalesce(sum(n), 0) FROM governance.assignment_tally"
        " WHERE node_ref = %s AND axis_code = coalesce(%s, axis_code) AND zone = %s"
    )
    return Read(statement, [node_code, axis_code, zone], first_value)


def total(zone: str, *, axis_code: str | None = None, node_code: str = "") -> int:
    return read_total(zone, axis_code=axis_code, node_code=node_code).alone()


def _grouped(key: str, condition: str, params: list[object]) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    statement = sql.compose(
        "SELECT {key}, zone, sum(n) AS n FROM governance.assignment_tally WHERE {condition} GROUP BY 1, 2",
        key=key,
        condition=condition,
    )
    for row in sql.rows(statement, params):
        counts[row[key]][row["zone"]] = int(row["n"])
    return counts
