"""Times each export as CSV against `COPY ... TO` of the same rows. The two take turns."""

from statistics import median
from typing import Any

from benchmarks.cluster import Database
from benchmarks.stages import CONSOLE, say

RUNS = 3
# Each export's address, and how many lines come before its rows. Its baseline is in `copy_baselines`.
EXPORTS = {
    "assignments": ("/admin/export/assignments/?format=csv", 1),
    "labels": ("/admin/export/labels/?format=csv", 1),
    "trail": ("/admin/audit/export/?format=csv&rows=1", 1),
    "decisions": ("/admin/audit/export/?format=csv&decisions=1", 10),
}


def measure(full: Database, tenth: Database | None = None, runs: int = RUNS) -> dict[str, Any]:
    """With `tenth`, each export is also timed once there."""
    found: dict[str, Any] = {}
    for name in EXPORTS:
        say(f"exporting the {name}")
        try:
            found[name] = _against_copy(full, tenth, name, runs)
        except Exception as error:
            found[name] = {"failed": repr(error)}
    return found


def _against_copy(full: Database, tenth: Database | None, name: str, runs: int) -> dict[str, Any]:
    path, heading_lines = EXPORTS[name]
    exported, copied = [], []
    for _run in range(runs):
        exported.append(full.job(CONSOLE, "download", path=path))
        copied.append(full.job("copy_baselines", "copy", name=name))
    rows = exported[0]["lines"] - heading_lines
    if not 0 < rows == copied[0]["lines"]:
        raise RuntimeError(f"The export has {rows} rows, and COPY {copied[0]['lines']}.")
    return {
        "rows": rows,
        "seconds": median(run["seconds"] for run in exported),
        "copy_seconds": median(run["seconds"] for run in copied),
        "tenth_seconds": tenth.job(CONSOLE, "download", path=path)["seconds"] if tenth else None,
        "megabytes": max(run["megabytes"] for run in exported),
    }
