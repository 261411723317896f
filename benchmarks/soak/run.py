"""Sets everyone to work, each in a thread, until the plan is carried out or its time is up."""

import threading
import time
import traceback
from collections.abc import Callable

from benchmarks.soak.agents import Agent
from benchmarks.soak.clients import Floor
from benchmarks.soak.council import Clerk, Council
from benchmarks.soak.faults import Saboteur
from benchmarks.soak.journal import Journal
from benchmarks.soak.reviewers import Reviewer
from benchmarks.soak.stage import Stage


def run(stage: Stage, progress: Callable[[Journal], None] = lambda journal: None) -> Journal:
    floor, plan = Floor(stage), stage.plan
    journal, deadline = floor.journal, time.monotonic() + plan.seconds

    def start(work: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                work()
            except Exception:
                journal.failures.append(traceback.format_exc())
                floor.closed.set()

        thread = threading.Thread(target=guarded, daemon=True)
        thread.start()
        return thread

    clients = [start(Reviewer(floor, f"reviewer{n}").work) for n in range(plan.reviewers)]
    clients += [start(Agent(floor, f"agent:tagger{n}").work) for n in range(plan.agents)]
    clients.append(start(Clerk(floor, "clerk", stage.office_address).work))
    scheduled = [start(Council(floor).work), start(Saboteur(floor).work)]
    try:
        while not floor.closed.wait(0.2) and time.monotonic() < deadline:
            progress(journal)
            if journal.answered >= plan.operations and not any(thread.is_alive() for thread in scheduled):
                break
    finally:
        floor.closed.set()
        for thread in (*scheduled, *clients):
            thread.join()
    return journal
