"""`python -m benchmarks.soak`: runs a plan, checks what is left, and writes JSON. It fails if any check does."""

import argparse
import json
import shutil
import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import get_args

from benchmarks.soak.checks import CHECKS
from benchmarks.soak.figures import figures
from benchmarks.soak.journal import Journal
from benchmarks.soak.plan import SHORT, Plan
from benchmarks.soak.run import run
from benchmarks.soak.stage import staged

LISTED = 10


def show_progress(journal: Journal) -> None:
    if sys.stderr.isatty():
        print(f"{journal.answered:,} operations, {len(journal.faults)} faults", end="\r", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    parser.add_argument("--short", action="store_true", help="start from the test's plan")
    parser.add_argument("--output", type=Path, default=Path("soak.json"))
    parser.add_argument("--logs", type=Path, metavar="FOLDER", help="keep the server's and PostgreSQL's logs here")
    for field in fields(Plan):
        flag, choices = f"--{field.name.replace('_', '-')}", get_args(field.type) or None
        parser.add_argument(flag, type=type(field.default), choices=choices, help=f"default: {field.default}")
    given = parser.parse_args()
    chosen = {field.name: value for field in fields(Plan) if (value := getattr(given, field.name)) is not None}

    with staged(replace(SHORT if given.short else Plan(), **chosen)) as stage:
        journal = run(stage, show_progress)
        if given.logs:
            given.logs.mkdir(parents=True, exist_ok=True)
            for log in (stage.log, stage.postgres.log):
                shutil.copy(log, given.logs)
        complaints = {name: check(stage, journal) for name, check in CHECKS.items()}
        given.output.write_text(json.dumps(figures(stage, journal) | {"complaints": complaints}, indent=2) + "\n")
    for name, found in complaints.items():
        print(f"{name:<24}{f'FAILED ({len(found)})' if found else 'passed'}", *found[:LISTED], sep="\n    ")
    print(f"The figures are in {given.output}.")
    return int(any(complaints.values()))


if __name__ == "__main__":
    sys.exit(main())
