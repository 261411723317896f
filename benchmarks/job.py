"""Runs one job, with its arguments on standard input, and prints what it cost. Start-up is not timed."""

import importlib
import json
import os
import sys
import time
from pathlib import Path

import django

SETTINGS = {"console_jobs": "config.settings", "plain.jobs": "benchmarks.plain.settings"}


def peak_megabytes() -> float:
    """Not `ru_maxrss` on Linux, which starts at the parent's size."""
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def main(module: str, name: str) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = SETTINGS[module]
    django.setup()
    job, arguments = getattr(importlib.import_module(f"benchmarks.{module}"), name), json.load(sys.stdin)
    started = time.perf_counter()
    own_timing = job(**arguments)
    print(json.dumps({"seconds": own_timing or time.perf_counter() - started, "megabytes": peak_megabytes()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
