"""Kills processes and stops PostgreSQL, at any moment or inside a chosen kind of work, and migrates the host."""

import time
from contextlib import closing
from typing import Any

import psycopg

from benchmarks.soak.clients import Floor
from benchmarks.soak.journal import Fault
from benchmarks.soak.stage import is_alive, wait_until
from benchmarks.soak.statements import statement

LEDGER = "hashtext('governance'), hashtext('ledger')"
# The longest is past the point where the pool stops trying to reconnect by itself.
OUTAGE_SECONDS = (0, 0, 0.5, 1, 4)
# Longer than any page may take.
MIGRATION_SECONDS = 6


class Saboteur:
    def __init__(self, floor: Floor) -> None:
        self.floor, self.stage, self.chance = floor, floor.stage, floor.plan.chance("saboteur")

    def work(self) -> None:
        plan = self.floor.plan
        for kind, due in zip(plan.schedule(), plan.spread(plan.faults), strict=True):
            if self.floor.reached(due):
                self.cause(kind)

    def cause(self, kind: str) -> None:
        target, _in, work = kind.partition(" in ")
        workers, journal = self.stage.workers(), self.floor.journal
        with closing(self.stage.database.connect()) as connection:
            transaction, name = self.aim(connection, work) if work else (None, "")
            journal.faults.append(fault := Fault(kind, time.monotonic()))
            if target == "database":
                self.stage.postgres.crash()
                time.sleep(self.chance.choice(OUTAGE_SECONDS))
                fault.over = self.stage.postgres.start()
            elif target == "migration":
                fault.victim = self.migrate(connection)
                fault.over = time.monotonic()
            elif target == "runner":
                self.stage.runner.kill()
                self.stage.runner.wait()
                fault.over = time.monotonic()
                self.stage.start_runner()
            elif target == "importer":
                self.stage.importers[name].kill()
                wait_until(lambda: any(done.mark == name for done in journal.operations), "the importer to die")
                fault.over = time.monotonic()
            else:
                victims = workers if target == "workers" else [self.chance.choice(workers)]
                for victim in victims:
                    victim.kill()
                wait_until(lambda: not any(map(is_alive, victims)), "the workers to die")
                fault.over = time.monotonic()
        if transaction:
            fault.victim = wait_until(lambda: self.fate(transaction), "the transaction to end")
        wait_until(lambda: len(journal.answers_after(fault)) == self.floor.plan.reviewers, "recovery", pause=0.1)

    def migrate(self, connection: psycopg.Connection[Any]) -> str:
        """Alters two tables in the order opposite to a decision's, and keeps their locks. Says how it ended."""
        try:
            with connection.transaction():
                connection.execute("SET LOCAL lock_timeout = '60s'")
                for table, seconds in (("entity_labels", 1), ("taxonomy", MIGRATION_SECONDS)):
                    connection.execute(f"ALTER TABLE {table} ADD soak integer; ALTER TABLE {table} DROP soak")
                    time.sleep(seconds)
        except (psycopg.errors.DeadlockDetected, psycopg.errors.LockNotAvailable) as error:
            return type(error).__name__
        return "committed"

    def aim(self, connection: psycopg.Connection[Any], work: str) -> tuple[str, str]:
        """Finds such a transaction, and keeps it from committing until `connection` closes."""

        def writing() -> list[Any]:
            return connection.execute(statement("writing"), {"work": work}).fetchall()

        def caught() -> Any:
            if work != "import" or all(process.poll() is not None for process in list(self.stage.importers.values())):
                self.floor.wanted[work].set()
            if not writing():
                return None
            # Every write takes the ledger's lock just before it commits.
            connection.execute(f"SELECT pg_advisory_lock({LEDGER})")
            if found := writing():
                # This commit flushes the log, so the half-done work is on disk when the crash comes.
                connection.execute("SELECT pg_logical_emit_message(true, 'soak', '')")
                return found[0]
            connection.execute(f"SELECT pg_advisory_unlock({LEDGER})")
            return None

        transaction, name = wait_until(caught, f"a {work} in mid-flight", pause=0.01)
        self.floor.wanted[work].clear()
        return transaction, name

    def fate(self, transaction: str) -> str | None:
        query = "SELECT nullif(pg_xact_status(%s::xid8), 'in progress')"
        return self.stage.database.run(query, [transaction])[0]
