"""How long the current piece of work may wait for locks, in all.

A single wait for a table or a row is always short, so that the host never finds the console in a deadlock. The work
then lets go of all that it holds, pauses, and tries again for as long as its patience lasts.
"""

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

BACKGROUND_SECONDS = 30
# A command or a job may have to let a whole import of ours finish first.
BACKGROUND_TURN_SECONDS = 600
FIRST_PAUSE, LONGEST_PAUSE = 0.05, 0.5


@dataclass
class Patience:
    """`left` is in seconds. With `silence`, a statement that takes that long without a word loses its connection."""

    left: float
    turn: float = 0
    silence: float | None = None

    @property
    def for_a_turn(self) -> float:
        """How long to queue for one of the console's own locks."""
        return max(self.left, self.turn)

    def spend(self, since: float) -> None:
        self.left -= time.monotonic() - since

    def pause(self, attempt: int, since: float) -> bool:
        """Charges an attempt that began at `since` and failed. If time is left for another, pauses and says so."""
        lost = time.monotonic() - since
        pause = random.uniform(0.5, 1) * min(FIRST_PAUSE * 2 ** min(attempt, 10), LONGEST_PAUSE)
        if self.left < lost + pause:
            self.left = 0
            return False
        self.left -= lost + pause
        time.sleep(pause)
        return True


_current: ContextVar[Patience | None] = ContextVar("patience", default=None)


def current() -> Patience:
    """Outside a `patient` block, each service and each lone statement starts afresh."""
    return _current.get() or Patience(BACKGROUND_SECONDS, BACKGROUND_TURN_SECONDS)


@contextmanager
def patient(seconds: float, *, silence: float | None = None) -> Iterator[None]:
    """All the waits inside the block share these seconds."""
    token = _current.set(Patience(seconds, silence=silence))
    try:
        yield
    finally:
        _current.reset(token)
