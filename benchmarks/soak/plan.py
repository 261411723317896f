"""What a run does. The seed fixes each client's random choices and the order of faults, but not the interleaving."""

import itertools
import random
from dataclasses import dataclass
from typing import Literal

# The second axis is single-valued. sql/host.sql makes their facets and topics.
AXES = {"AX-TOPIC": "FAC-08", "AX-ROLE": "FAC-02"}
AIMED = (
    "database in batch",
    "workers in batch",
    "database in import",
    "importer in import",
    "runner in job",
    "database in job",
)
FAULTS = (*AIMED, "database", "worker", "migration")
TOPICS_LEFT = 6
AI_SEATS = ("agent:first-model", "agent:second-model")


@dataclass(frozen=True)
class Plan:
    operations: int = 20_000
    faults: int = 50
    merges: int = 20
    reviewers: int = 16
    agents: int = 4
    # After each answer a client pauses for this many seconds, on average.
    pause: float = 0.5
    workers: int = 2
    entities: int = 4_000
    import_rows: int = 400
    seconds: int = 1_800
    seed: int = 1
    host: Literal["strict", "standalone"] = "strict"
    postgres: int = 18
    # No request may take longer, unless PostgreSQL is down meanwhile.
    page_seconds: int = 5

    @property
    def topics(self) -> int:
        """On each axis, at the start."""
        return TOPICS_LEFT + self.merges // len(AXES) + 1

    def chance(self, name: str) -> random.Random:
        return random.Random(f"{self.seed}:{name}")

    def schedule(self) -> list[str]:
        kinds = list(itertools.islice(itertools.cycle(FAULTS), self.faults))
        self.chance("faults").shuffle(kinds)
        return kinds

    def spread(self, count: int) -> list[int]:
        """The numbers of operations after which to do something `count` times."""
        return [self.operations * step // (count + 1) for step in range(1, count + 1)]


# It runs among other tests, so it bounds an answer's time only loosely.
SHORT = Plan(
    operations=400, faults=len(FAULTS), merges=2, pause=0, entities=400, import_rows=200, seconds=600, page_seconds=60
)
