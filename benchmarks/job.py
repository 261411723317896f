"""Runs one job, with its arguments on standard input, and prints what it cost. Start-up is not timed.

A job may return its own timing in seconds, or a dictionary of further figures.
"""

import importlib
import json
import os
import sys
import time
from pathlib import Path

import django


def peak_megabytes() -> float:
    """Not `ru_maxrss` on Linux, which starts at the parent's size."""
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def main(module: str, name: str) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.plain.settings" if module == "plain.jobs" else "config.settings"
    django.setup()
    job, arguments = getattr(importlib.import_module(f"benchmarks.{module}"), name), json.load(sys.stdin)
    started = time.perf_counter()
    returned = job(**arguments) or {}
    own = returned if isinstance(returned, dict) else {"seconds": returned}
    print(json.dumps({"seconds": time.perf_counter() - started, "megabytes": peak_megabytes()} | own))


if __name__ == "__main__":
    main(*sys.argv[1:])
