"""Builds the databases, and measures the work that is not a page."""

import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import data
from benchmarks.cluster import Database
from benchmarks.data import Size

CONSOLE, PLAIN, RECENT_WORK = "console_jobs", "plain.jobs", "recent_work"
APPROVAL_RUNS = 3
LEDGER_RUNS = 3


def say(text: str) -> None:
    print(f"{time.strftime('%H:%M:%S')} {text}", file=sys.stderr, flush=True)


def grow_host(database: Database, size: Size, start: Size | None = None) -> None:
    earlier = {"births_from": start.births if start else 0, "labels_from": start.labels if start else 0}
    database.run_file("grow_host", {"births": size.births, "labels": size.labels} | earlier)
    database.settle()


def grow_trail(database: Database, size: Size) -> None:
    """A long past, and after it the same recent work as in any other database."""
    say(f"{database.name}: adding {size.candidates:,} single decisions to the audit trail")
    scan(database)
    database.job(RECENT_WORK, "check_ledger")
    database.run_file("grow_trail", {"decisions": size.candidates, "axis": data.AXIS})
    database.run("ANALYZE")
    database.job(CONSOLE, "command", arguments=["expire_requests"])
    database.job(RECENT_WORK, "add")
    database.settle()


def build(server: Database, name: str, size: Size, folder: Path, *, with_copy: bool = False) -> dict[str, Any]:
    """Makes the database `name`, and gives what importing its candidates cost."""
    costs = load(server, name, size, folder, with_copy=with_copy)
    decide_some(Database(server.socket_dir, name), size)
    return costs


def load(server: Database, name: str, size: Size, folder: Path, *, with_copy: bool = False) -> dict[str, Any]:
    say(f"{name}: a host with {size.births:,} births")
    database = server.create(name)
    database.job(CONSOLE, "create_host")
    database.run_file("host", {"units": size.units})
    database.job(CONSOLE, "set_up")
    grow_host(database, size)
    json_lines, copy_rows = folder / "candidates.jsonl", folder / "candidates.tsv"
    data.write_files(size, json_lines, copy_rows)
    costs = {"copy": _copy(server, name, copy_rows)} if with_copy else {}
    say(f"{name}: importing {size.candidates:,} candidates")
    costs["console"] = database.job(
        CONSOLE, "command", arguments=["import_candidates", json_lines, "--axis", data.AXIS]
    )
    json_lines.unlink()
    copy_rows.unlink()
    database.run("ANALYZE")
    return costs


def decide_some(database: Database, size: Size) -> None:
    say(f"{database.name}: deciding a fifth of them")
    database.job(CONSOLE, "decide_some", scale=size.scale)
    database.settle()


def _copy(server: Database, template: str, rows: Path) -> dict[str, float]:
    """COPY into the console's own table, with its indexes and foreign keys but none of its triggers."""
    say(f"{template}: COPY, for comparison")
    clone = server.create("copy_baseline", template)
    clone.run("ALTER TABLE governance.axis_assignment DISABLE TRIGGER USER")
    statement, started = f"COPY governance.axis_assignment ({data.COPY_COLUMNS}) FROM STDIN", time.perf_counter()
    with clone.connect() as connection, connection.cursor().copy(statement) as copy, rows.open("rb") as file:
        while block := file.read(1 << 20):
            copy.write(block)
    seconds = time.perf_counter() - started
    server.run("DROP DATABASE copy_baseline WITH (FORCE)")
    server.run("CHECKPOINT")
    return {"seconds": seconds}


def add_baseline(database: Database) -> None:
    say("copying the rows for the baselines")
    database.run("DROP SCHEMA IF EXISTS plain CASCADE")
    database.run_file("plain")
    database.job(PLAIN, "set_up")
    database.settle()


def approvals(database: Database, size: Size) -> dict[str, float]:
    """Median seconds to approve one batch of scattered rows, by the console and by bare SQL, which take turns.

    The ORM loop takes a minute, so it runs once.
    """
    count = min(10_000, size.of(20_000))
    say(f"approving {count:,} at once")
    ids = database.run(
        "SELECT id::text FROM governance.axis_assignment WHERE zone = 'candidate' AND status = 'active'"
        " AND confidence BETWEEN 0.7 AND 0.98 ORDER BY id LIMIT %s",
        [count * APPROVAL_RUNS * 2],
    )
    # Bare SQL and the loop share the copied table, so each needs rows of its own.
    batches = [ids[start :: APPROVAL_RUNS * 2] for start in range(APPROVAL_RUNS * 2)]
    console, bare = [], []
    for batch in batches[::2]:
        console.append(database.job(CONSOLE, "approve", ids=batch)["seconds"])
        started = time.perf_counter()
        database.run_file("bare_approval", {"ids": "{" + ",".join(batch) + "}"})
        bare.append(time.perf_counter() - started)
    loop = database.job(PLAIN, "approve", ids=batches[1])["seconds"]
    database.settle()
    return {"rows": count, "console": median(console), "bare_sql": median(bare), "orm_loop": loop}


def ledger_checks(database: Database, size: Size, runs: int = LEDGER_RUNS) -> dict[str, float]:
    """Median seconds for the daily check after a day of 1,000 single decisions, and for a full one. They take turns."""
    say("a day's decisions, and both checks of the ledger")
    database.job(CONSOLE, "command", arguments=["audit_verify"])
    database.job(CONSOLE, "decide_singly", count=size.of(1_000))
    daily, full = [], []
    for _run in range(runs):
        daily.append(database.job(CONSOLE, "check_ledger", daily=True)["seconds"])
        full.append(database.job(CONSOLE, "check_ledger", daily=False)["seconds"])
    return {"daily": median(daily), "full": median(full)}


def scan(database: Database) -> dict[str, float]:
    return database.job(CONSOLE, "command", arguments=["scan"])


def long_jobs(database: Database) -> dict[str, dict[str, float]]:
    say(f"{database.name}: scan, audit_verify and enrich")
    costs = {"scan": scan(database), "audit_verify": database.job(CONSOLE, "command", arguments=["audit_verify"])}
    database.job(CONSOLE, "command", arguments=["upgrade_host", "eld", "--apply"])
    return costs | {"enrich": database.job(CONSOLE, "command", arguments=["enrich"])}
