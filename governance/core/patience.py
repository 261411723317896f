"""How long the current piece of work may wait for locks, in all.

A single wait for a table or a row is always short, so that the host never finds the console in a deadlock. The work
then lets go of all that it holds, pauses, and tries again for as long as its patience lasts.
"""

import math
import random
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

BACKGROUND_SECONDS = 30
# A command or a job may have to let a whole import of ours finish first.
BACKGROUND_TURN_SECONDS = 600
FIRST_PAUSE, LONGEST_PAUSE = 0.05, 0.5


@dataclass
class Patience:
    """`allowance` is the seconds of waiting that remain. Waiting also ends at the `deadline`, whatever took the time.

    With `silence`, a statement that takes that long without a word loses its connection.
    """

    allowance: float
    turn: float = 0
    silence: float | None = None
    deadline: float = math.inf
    began: float = field(default_factory=time.monotonic)

    @property
    def left(self) -> float:
        return min(self.allowance, self.deadline - time.monotonic())

    @property
    def has_deadline(self) -> bool:
        return self.deadline < math.inf

    @property
    def for_a_turn(self) -> float:
        """How long to queue for one of the console's own locks."""
        return max(self.left, self.turn)

    def spend(self, since: float) -> None:
        self.allowance -= time.monotonic() - since

    def pause(self, attempt: int, since: float) -> bool:
        """Charges an attempt that began at `since` and failed. If time is left for another, pauses and says so."""
        self.spend(since)
        pause = random.uniform(0.5, 1) * min(FIRST_PAUSE * 2 ** min(attempt, 10), LONGEST_PAUSE)
        if self.left < pause:
            self.allowance = 0
            return False
        self.allowance -= pause
        time.sleep(pause)
        return True


_current: ContextVar[Patience | None] = ContextVar("patience", default=None)


def current() -> Patience:
    """Outside a `patient` block, each service and each lone statement starts afresh."""
    return _current.get() or Patience(BACKGROUND_SECONDS, BACKGROUND_TURN_SECONDS)


def patient(seconds: float, *, silence: float | None = None) -> AbstractContextManager[None]:
    """All the waits inside the block share these seconds."""
    return _using(Patience(seconds, silence=silence))


def within(seconds: float, *, silence: float | None = None) -> AbstractContextManager[None]:
    """As `patient`, but the time spent working counts too, as it does for someone who waits for the answer."""
    return _using(Patience(seconds, silence=silence, deadline=time.monotonic() + seconds))


@contextmanager
def _using(patience: Patience) -> Iterator[None]:
    token = _current.set(patience)
    try:
        yield
    finally:
        _current.reset(token)
