"""Serves a process's requests a few at a time, in the order in which they came.

Python runs one thread at a time. So each further request under way slows all the others, and they keep their locks
for longer. The pool of connections is no remedy: it serves those who wait for it in no order.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from governance.core import patience
from governance.core.backend.pooling import LONGEST_WAIT

# Enough to keep the process busy while some wait for the database's answer.
AT_ONCE = 3
# A request that has run for this long may be waiting for a lock or a long statement. It no longer holds others back.
TURN_SECONDS = 0.5


class Line:
    """Lets in `at_once` at a time. One who stays beyond `turn` seconds counts only towards `most`."""

    def __init__(self, *, at_once: int, turn: float, most: int) -> None:
        self.at_once, self.turn, self.most = at_once, turn, most
        self._lock = threading.Lock()
        self._waiting: deque[threading.Condition] = deque()
        self._entered_at: dict[threading.Condition, float] = {}

    @contextmanager
    def entered(self, *, hurry_after: float, longest: float) -> Iterator[None]:
        """After `hurry_after` seconds only `most` keeps one waiting, and after `longest` nothing does."""
        place, came = threading.Condition(self._lock), time.monotonic()
        with self._lock:
            self._waiting.append(place)
            while (seconds := min(self._entry_time(place, came + hurry_after), came + longest) - time.monotonic()) > 0:
                place.wait(seconds)
            self._waiting.remove(place)
            self._entered_at[place] = time.monotonic()
            self._wake_first()
        try:
            yield
        finally:
            with self._lock:
                del self._entered_at[place]
                self._wake_first()

    def _entry_time(self, place: threading.Condition, hurry_at: float) -> float:
        """When there will be room, unless somebody leaves first."""
        if place is not self._waiting[0] or len(self._entered_at) >= self.most:
            return math.inf
        newest = list(self._entered_at.values())[-self.at_once :]
        return min(newest[0] + self.turn, hurry_at) if len(newest) == self.at_once else -math.inf

    def _wake_first(self) -> None:
        if self._waiting:
            self._waiting[0].notify()


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    connections = settings.DATABASES["default"]["OPTIONS"]["pool"]["max_size"]
    line = Line(at_once=AT_ONCE, turn=TURN_SECONDS, most=connections)

    def in_turn(request: HttpRequest) -> HttpResponse:
        # Requests whose time is up no longer wait for a lock, so a line that a lock has held up clears quickly.
        with line.entered(hurry_after=patience.current().left, longest=LONGEST_WAIT):
            return get_response(request)

    return in_turn
