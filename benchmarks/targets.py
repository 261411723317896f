"""Turns the measurements into ratios, and holds each against its target."""

from collections.abc import Iterator
from typing import Any

MOST_MEGABYTES = 300
SPEED_UPS = {"queue": 10, "filtered": 10, "find": 10, "deep": 30, "keystroke": 10}
MOST_PAGE_GROWTH = 1.5
MOST_JOB_GROWTH = 12
MOST_VOCABULARY_GROWTH = 2
GROWN = {"long_trail_pages_ms": "with a long trail", "tenfold_host_pages_ms": "on a tenfold host"}

Ratio = dict[str, Any]


def at_least(name: str, value: float, target: float) -> Ratio:
    return {"name": name, "value": round(value, 2), "target": f">= {target}", "met": value >= target}


def at_most(name: str, value: float, target: float) -> Ratio:
    return {"name": name, "value": round(value, 2), "target": f"<= {target}", "met": value <= target}


def ratios(found: dict[str, Any]) -> Iterator[Ratio]:
    if pages := found.get("pages_ms"):
        for page, target in SPEED_UPS.items():
            yield at_least(
                f"{page}: times faster than the plain admin", pages["plain"][page] / pages["full"][page], target
            )
        yield at_most("sheet commit: times a keystroke", pages["full"]["sheet commit"] / pages["full"]["keystroke"], 3)
        for page, time in pages["full"].items():
            yield at_most(f"{page}: times its time on a hundredth", time / pages["hundredth"][page], MOST_PAGE_GROWTH)
    if approval := found.get("approval_seconds"):
        yield at_least("approval: times faster than the ORM loop", approval["orm_loop"] / approval["console"], 25)
        yield at_most("approval: times bare SQL", approval["console"] / approval["bare_sql"], 3)
    if imported := found.get("import"):
        yield at_most("import: times COPY", imported["console"]["seconds"] / imported["copy"]["seconds"], 3)
        yield at_most("import: megabytes", imported["console"]["megabytes"], MOST_MEGABYTES)
    for job, cost in found.get("jobs", {}).get("full", {}).items():
        yield at_most(
            f"{job}: times its time on a tenth",
            cost["seconds"] / found["jobs"]["tenth"][job]["seconds"],
            MOST_JOB_GROWTH,
        )
        yield at_most(f"{job}: megabytes", cost["megabytes"], MOST_MEGABYTES)
        if "copy_seconds" in cost:
            yield at_most(f"{job}: times COPY", cost["seconds"] / cost["copy_seconds"], 3)
    if ledger := found.get("ledger_seconds"):
        yield at_most("daily ledger check: times a full check", ledger["daily"] / ledger["full"], 0.1)
    if vocabulary := found.get("vocabulary"):
        for page, time in vocabulary["pages_ms"]["large"].items():
            growth = time / vocabulary["pages_ms"]["small"][page]
            yield at_most(f"{page}: times its time on a hundredth of the topics", growth, MOST_VOCABULARY_GROWTH)
    for key, setting in GROWN.items():
        for page, time in found.get(key, {}).get("full", {}).items():
            growth = time / found[key]["hundredth"][page]
            yield at_most(f"{page}: {setting}, times its time on a hundredth", growth, MOST_PAGE_GROWTH)
