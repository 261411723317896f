"""`python -m benchmarks`: builds three databases in a temporary folder, measures, and writes JSON."""

import argparse
import json
import os
import platform
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import psutil

from benchmarks import cluster, crowd, exports, pages, stages, targets, timing, vocabulary
from benchmarks.cluster import Database
from benchmarks.data import Size

# In the order in which they run. `crowd` adds rows, and after `trail` the ledger no longer verifies.
STAGES = (
    *("build", "pages", "statements", "approval", "exports", "jobs", "ledger", "crowd", "trail"),
    *("tenfold", "vocabulary"),
)
OPTIONAL = ("jobs", "tenfold", "vocabulary")
# Fewer than 10,000 assignments would not fill the pages that are compared.
SMALLEST = 0.01

Stage = Callable[[], dict[str, Any]]


def plan(server: Database, folder: Path, scale: float, samples: int) -> dict[str, Stage]:
    small, tenth, full = (Database(server.socket_dir, name) for name in ("hundredth", "tenth", "whole"))
    size, small_size = Size(scale), Size(max(scale / 100, SMALLEST))

    def build() -> dict[str, Any]:
        imported = stages.load(server, full.name, size, folder, with_copy=True)
        # Nothing more is timed, so the smaller databases are built meanwhile.
        with ThreadPoolExecutor(1) as other_core:
            smaller = [
                other_core.submit(stages.build, server, small.name, small_size, folder),
                other_core.submit(stages.build, server, tenth.name, Size(scale / 10), folder),
            ]
            stages.decide_some(full, size)
            stages.add_baseline(full)
        for built in smaller:
            built.result()
        return imported

    def trail() -> dict[str, Any]:
        with ThreadPoolExecutor(2) as cores:
            list(cores.map(stages.grow_trail, (small, full), (small_size, size)))
        return pages.against_small(full, small, samples)

    def tenfold() -> dict[str, Any]:
        stages.grow_host(full, Size(scale * 10), start=size)
        return pages.against_small(full, small, samples)

    return {
        "build": build,
        "pages": lambda: pages.against_plain_admin(full, samples),
        "statements": lambda: full.job(stages.CONSOLE, "count_keystroke"),
        "approval": lambda: stages.approvals(full, size),
        "exports": lambda: exports.measure(full, tenth, min(samples, exports.RUNS)),
        "jobs": lambda: {"tenth": stages.long_jobs(tenth), "full": stages.long_jobs(full)},
        "ledger": lambda: stages.ledger_checks(full, size),
        "crowd": lambda: crowd.measure(full, size, folder),
        "trail": trail,
        "tenfold": tenfold,
        "vocabulary": lambda: vocabulary.measure(server, folder, scale, samples),
    }


def run(chosen: dict[str, Stage], about: dict[str, Any], output: Path) -> list[targets.Ratio]:
    """Writes all that is known after each stage. One that fails does not stop the next."""
    found: dict[str, Any] = {}
    seconds, ratios = {}, []
    for name, stage in chosen.items():
        stages.say(f"stage: {name}")
        started = time.monotonic()
        try:
            found[name] = stage()
        except Exception as error:
            traceback.print_exc()
            found[name] = {"error": repr(error)}
        seconds[name], ratios = round(time.monotonic() - started), list(targets.ratios(found))
        output.write_text(json.dumps(about | {"stage_seconds": seconds, **found, "ratios": ratios}, indent=1))
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is a million assignments; from 0.05 to 10")
    parser.add_argument("--output", type=Path, default=Path("benchmark.json"))
    usual = [stage for stage in STAGES if stage not in OPTIONAL]
    parser.add_argument("--stages", nargs="+", choices=STAGES, default=usual, help=f"default: {' '.join(usual)}")
    parser.add_argument("--samples", type=int, default=timing.SAMPLES, help="requests to time for each page")
    parser.add_argument("--keep", type=Path, help="keep the databases in this folder, to run stages again or profile")
    options = parser.parse_args()
    if not 0.05 <= options.scale <= 10:
        parser.error("--scale must be from 0.05 to 10")
    if not 1 <= options.samples <= 1000:
        parser.error("--samples must be from 1 to 1000")
    if "build" not in options.stages and options.stages != ["vocabulary"] and not options.keep:
        parser.error("without the build stage, --keep must name the folder of an earlier run")
    if "tenfold" in options.stages and "trail" not in options.stages and not options.keep:
        parser.error("the tenfold stage needs the trail stage")

    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory(prefix="axis-bench-") as name:
        folder = Path(name)
        folder.mkdir(exist_ok=True)
        with cluster.started(folder) as server:
            machine = {
                "cores": os.cpu_count(),
                "memory_gb": round(psutil.virtual_memory().total / 1024**3),
                "architecture": platform.machine(),
                "python": platform.python_version(),
                "postgres": server.run("SHOW server_version")[0],
                "postgres_settings": cluster.SETTINGS,
            }
            planned = plan(server, folder, options.scale, options.samples)
            chosen = {stage: planned[stage] for stage in STAGES if stage in options.stages}
            ratios = run(chosen, {"scale": options.scale, "machine": machine}, options.output)
    print(*map(targets.as_line, ratios), sep="\n")
    if any("failed" in ratio for ratio in ratios):
        sys.exit("Some figures could not be measured.")


if __name__ == "__main__":
    main()
