"""A quick look at each axis, for the list of them."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from governance.core import sql
from governance.explorer.errors import SourceError, limited
from governance.explorer.models import Settings
from governance.explorer.selectors import large_axes
from governance.explorer.selectors.contract import as_json
from governance.registry.models import Axis


@dataclass(frozen=True)
class Check:
    """With neither a size nor an error, the axis was not looked at."""

    axis: Axis
    size: int | None = None
    error: SourceError | None = None
    resolver_error: str | None = None


def check(axes: Iterable[Axis], *, official: bool) -> Iterator[Check]:
    """Each axis has a statement of its own, since only that can be timed. All of them share the time limit."""
    settings = Settings.current()
    deadline = time.monotonic() + (settings.time_limit_ms + settings.check_limit_ms) / 1000
    for axis in axes:
        yield _check(axis, official, settings.check_limit_ms) if time.monotonic() < deadline else Check(axis)


def _check(axis: Axis, official: bool, limit_ms: int) -> Check:
    large = large_axes.facet_of(axis)
    checked = large_axes.without_nodes(axis) if large else axis
    try:
        with limited(limit_ms):
            (row,) = sql.rows(sql.load("explorer/check"), {"axis": as_json(checked), "official": official})
    except SourceError as error:
        return Check(axis, error=error)
    if row["error"]:
        return Check(axis, error=SourceError(row["status"], row["error"]))
    size = large[1].size(official=official) if large else row["size"]
    return Check(axis, size, resolver_error=row["resolver_error"])
