"""`python -m benchmarks`: builds three databases in a temporary folder, measures, and writes JSON."""

import argparse
import json
import os
import platform
import tempfile
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import psutil

from benchmarks import cluster, pages, stages, targets, vocabulary
from benchmarks.cluster import Database
from benchmarks.data import Size
from benchmarks.web import serving

STAGES = ("build", "pages", "approval", "jobs", "ledger", "vocabulary", "trail", "tenfold")


def time_console(full: Database, hundredth: Database, samples: int, **baselines: pages.Probes) -> dict[str, Any]:
    with serving(full) as large, serving(hundredth) as small:
        sites = {"full": pages.console_probes(large, full), "hundredth": pages.console_probes(small, hundredth)}
        return pages.medians(sites | baselines, samples)


def measure(server: Database, folder: Path, scale: float, chosen: list[str], samples: int) -> dict[str, Any]:
    found: dict[str, Any] = {}
    hundredth, tenth, full = (Database(server.socket_dir, name) for name in ("hundredth", "tenth", "whole"))
    if "build" in chosen:
        stages.build(server, hundredth.name, Size(scale / 100), folder)
        stages.build(server, tenth.name, Size(scale / 10), folder)
        found["import"] = stages.build(server, full.name, Size(scale), folder, with_copy=True)
        for database in (hundredth, tenth, full):
            stages.scan(database)
        stages.add_baseline(full)
    if "pages" in chosen:
        stages.say("pages")
        with serving(full, plain=True) as site:
            found["pages_ms"] = time_console(full, hundredth, samples, plain=pages.plain_probes(site, full))
    if "approval" in chosen:
        found["approval_seconds"] = stages.approvals(full, Size(scale))
    if "jobs" in chosen:
        full.settle()
        found["jobs"] = {"tenth": stages.long_jobs(tenth), "full": stages.long_jobs(full)}
    if "ledger" in chosen:
        found["ledger_seconds"] = stages.ledger_checks(full, Size(scale))
    if "vocabulary" in chosen:
        found["vocabulary"] = vocabulary.measure(server, folder, scale, samples)
    if "trail" in chosen:
        stages.grow_trail(full, Size(scale))
        found["long_trail_pages_ms"] = time_console(full, hundredth, samples)
    if "tenfold" in chosen:
        stages.say("growing the host tenfold")
        stages.grow_host(full, Size(scale * 10), start=Size(scale))
        found["tenfold_host_pages_ms"] = time_console(full, hundredth, samples)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="1 is a million assignments; from 0.05 to 10")
    parser.add_argument("--output", type=Path, default=Path("benchmark.json"))
    parser.add_argument("--stages", nargs="+", choices=STAGES, default=STAGES[:-2], help="default: up to vocabulary")
    parser.add_argument("--samples", type=int, default=pages.SAMPLES, help="requests to time for each page")
    parser.add_argument("--keep", type=Path, help="keep the databases in this folder, to run stages again or profile")
    options = parser.parse_args()
    if not 0.05 <= options.scale <= 10:
        parser.error("--scale must be from 0.05 to 10")
    if not 1 <= options.samples <= 1000:
        parser.error("--samples must be from 1 to 1000")
    if "build" not in options.stages and options.stages != ["vocabulary"] and not options.keep:
        parser.error("without the build stage, --keep must name the folder of an earlier run")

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
            found = measure(server, folder, options.scale, options.stages, options.samples)
    ratios = list(targets.ratios(found))
    options.output.write_text(
        json.dumps({"scale": options.scale, "machine": machine, **found, "ratios": ratios}, indent=1)
    )
    for ratio in ratios:
        print(f"{'met   ' if ratio['met'] else 'MISSED'} {ratio['value']:>8} {ratio['target']:<7} {ratio['name']}")


if __name__ == "__main__":
    main()
