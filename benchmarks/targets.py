"""Turns the measurements into ratios, and holds each against its target."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

MOST_MEGABYTES = 300
SPEED_UPS = {"queue": 35, "filtered": 18, "find": 10, "deep": 70, "keystroke": 22}
MOST_STATEMENTS = 30
MOST_KEYSTROKES_A_SHEET = 3
MOST_PAGE_GROWTH = 1.25
MOST_TIMES_BARE_SQL = 2
MOST_TIMES_COPY = 3
MOST_JOB_GROWTH = 12
MOST_OF_A_FULL_CHECK = 0.1
MOST_SLOWING_BY_AN_IMPORT = 3
MOST_VOCABULARY_GROWTH = 2

Ratio = dict[str, Any]
Figures = dict[str, Any]


def at_least(name: str, value: float, target: float) -> Ratio:
    return {"name": name, "value": round(value, 3), "target": f">= {target}", "met": value >= target}


def at_most(name: str, value: float, target: float) -> Ratio:
    return {"name": name, "value": round(value, 3), "target": f"<= {target}", "met": value <= target}


def failed(name: str, cause: str) -> Ratio:
    return {"name": name, "value": None, "target": "", "met": False, "failed": cause}


def ratios(found: dict[str, Figures]) -> Iterator[Ratio]:
    """`found` has each stage's figures, or the `error` that ended it."""
    for stage, figures in found.items():
        if "error" in figures:
            yield failed(stage, figures["error"])
        else:
            yield from OF_STAGE[stage](figures)


def as_line(ratio: Ratio) -> str:
    if "failed" in ratio:
        return f"{'FAILED':<24} {ratio['name']}: {ratio['failed']}"
    return f"{'met' if ratio['met'] else 'MISSED':<6} {ratio['value']:>8} {ratio['target']:<8} {ratio['name']}"


def _import(costs: Figures) -> Iterator[Ratio]:
    yield at_most("import: times COPY", costs["console"]["seconds"] / costs["copy"]["seconds"], MOST_TIMES_COPY)
    yield at_most("import: megabytes", costs["console"]["megabytes"], MOST_MEGABYTES)


def _pages(times: Figures) -> Iterator[Ratio]:
    yield from (failed(page, cause) for page, cause in times["failed"].items())
    for page, time in times["console"].items():
        yield at_least(f"{page}: times faster than the plain admin", times["plain"][page] / time, SPEED_UPS[page])
    if keystroke := times["console"].get("keystroke"):
        sheet = times["sheet commit"]["keystroke"]
        yield at_most("sheet commit: times a keystroke", sheet / keystroke, MOST_KEYSTROKES_A_SHEET)


def _statements(counted: Figures) -> Iterator[Ratio]:
    yield at_most("keystroke: statements", counted["statements"], MOST_STATEMENTS)


def _approval(seconds: Figures) -> Iterator[Ratio]:
    yield at_most("approval: times bare SQL", seconds["console"] / seconds["bare_sql"], MOST_TIMES_BARE_SQL)
    yield at_least("approval: times faster than the ORM loop", seconds["orm_loop"] / seconds["console"], 25)


def _exports(costs: Figures) -> Iterator[Ratio]:
    for export, cost in costs.items():
        name = f"export of the {export}"
        if "failed" in cost:
            yield failed(name, cost["failed"])
        else:
            yield at_most(f"{name}: times COPY", cost["seconds"] / cost["copy_seconds"], MOST_TIMES_COPY)
            yield from _long_job(name, cost, cost["tenth_seconds"])


def _jobs(costs: Figures) -> Iterator[Ratio]:
    for job, cost in costs["full"].items():
        yield from _long_job(job, cost, costs["tenth"][job]["seconds"])


def _long_job(name: str, cost: Figures, tenth_seconds: float | None) -> Iterator[Ratio]:
    if tenth_seconds:
        yield at_most(f"{name}: times its time on a tenth", cost["seconds"] / tenth_seconds, MOST_JOB_GROWTH)
    yield at_most(f"{name}: megabytes", cost["megabytes"], MOST_MEGABYTES)


def _ledger(seconds: Figures) -> Iterator[Ratio]:
    yield at_most("daily ledger check: times a full check", seconds["daily"] / seconds["full"], MOST_OF_A_FULL_CHECK)


def _crowd(rounds: Figures) -> Iterator[Ratio]:
    slowing = rounds["importing"]["p95_ms"] / rounds["quiet"]["p95_ms"]
    name = "sixteen reviewers: 95th percentile during an import, times that without"
    yield at_most(name, slowing, MOST_SLOWING_BY_AN_IMPORT)


def _growth(times: Figures, setting: str) -> Iterator[Ratio]:
    yield from (failed(page, cause) for page, cause in times["failed"].items())
    for page, time in times["full"].items():
        rows = times["rows"][page]
        name = f"{page}: {setting}, times its time on the small database"
        growth = time / times["small"][page]
        if rows["full"] == rows["small"]:
            yield at_most(name, growth, MOST_PAGE_GROWTH)
        else:
            yield failed(name, f"It shows {rows['full']} rows against {rows['small']}, in {growth:.2f} times the time.")


def _vocabulary(figures: Figures) -> Iterator[Ratio]:
    times = figures["pages_ms"]
    yield from (failed(page, cause) for page, cause in times["failed"].items())
    for page, time in times["large"].items():
        growth = time / times["small"][page]
        yield at_most(f"{page}: times its time on a hundredth of the topics", growth, MOST_VOCABULARY_GROWTH)


OF_STAGE: dict[str, Callable[[Figures], Iterator[Ratio]]] = {
    "build": _import,
    "pages": _pages,
    "statements": _statements,
    "approval": _approval,
    "exports": _exports,
    "jobs": _jobs,
    "ledger": _ledger,
    "crowd": _crowd,
    "trail": partial(_growth, setting="behind a long trail"),
    "tenfold": partial(_growth, setting="on a tenfold host"),
    "vocabulary": _vocabulary,
}
