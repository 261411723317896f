"""What the clients were told and what was done to the console, kept outside the database that is being crashed."""

from bisect import bisect
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Answer(StrEnum):
    DONE = "done"
    REFUSED = "refused"
    UNAVAILABLE = "unavailable"
    DROPPED = "dropped"
    ERROR = "error"


ANSWERED = (Answer.DONE, Answer.REFUSED)


@dataclass
class Operation:
    """One request or command. A write carries `mark` in its reason or provenance, so that it can be found again."""

    kind: str
    actor: str
    mark: str
    started: float
    ended: float = 0
    answer: Answer = Answer.ERROR
    text: str = ""
    # The console gave up waiting for one of its own locks, and said so.
    busy: bool = False
    claims: dict[str, Any] = field(default_factory=dict)


@dataclass
class Fault:
    """`over` is when the killed process was gone, or PostgreSQL took connections again.

    `victim` is what PostgreSQL afterwards said of the transaction that the fault was aimed at, or how a migration
    ended.
    """

    kind: str
    started: float
    over: float = 0
    victim: str | None = None


@dataclass
class Journal:
    """`operations` are in the order in which they ended."""

    operations: list[Operation] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    # For each merge, when its deciding vote was sent and when it was seen to be cast.
    merges: list[tuple[float, float]] = field(default_factory=list)
    answered: int = 0
    # Why the run could not go on, if it could not.
    failures: list[str] = field(default_factory=list)

    def requests_while_up(self) -> list[Operation]:
        """The HTTP requests during which PostgreSQL ran."""
        outages = [fault for fault in self.faults if fault.kind.startswith("database")]
        return [
            done
            for done in self.operations
            if done.kind != "import"
            and not any(done.started <= out.over and done.ended >= out.started for out in outages)
        ]

    def answers_after(self, fault: Fault) -> list[float]:
        """For each reviewer, the seconds from the end of a fault to their next answer."""
        first: dict[str, float] = {}
        for operation in self.operations[bisect(self.operations, fault.over, key=lambda done: done.ended) :]:
            if operation.answer in ANSWERED and operation.actor.startswith("reviewer"):
                first.setdefault(operation.actor, operation.ended - fault.over)
        return sorted(first.values())
