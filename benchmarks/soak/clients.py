"""What all clients share: one floor to work on, and a way to make a request and note its answer."""

import itertools
import re
import threading
import time
from collections import deque
from typing import Any

import requests

from benchmarks.soak.journal import ANSWERED, Answer, Journal, Operation
from benchmarks.soak.plan import AXES
from benchmarks.soak.stage import Stage, wait_until

CSRF = "soak" * 8
# What a service says once it has run out of retries after deadlocks.
DEADLOCKED = "Other work kept changing the same rows"
LOCKED = "holds a lock"
# What the console says of its own locks, as opposed to the host's, or to an outage.
TURN = re.compile(r"has not finished yet|is being applied")
JOB_ENDED = re.compile(r'data-state="(done|failed|cancelled)"')
PAUSE_AFTER_FAILURE = 0.25


class Floor:
    """The short lists of recent rows make reviewers reach for the same ones at the same time."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self.plan, self.journal = stage, stage.plan, Journal()
        self.topics = {axis: [f"{axis[3:]}-{n + 1}" for n in range(self.plan.topics)] for axis in AXES}
        self.proposed: deque[dict[str, Any]] = deque(maxlen=40)
        self.approved: deque[dict[str, Any]] = deque(maxlen=40)
        self.wanted = {work: threading.Event() for work in ("batch", "import", "job")}
        self.opened, self.closed, self.lock = time.monotonic(), threading.Event(), threading.Lock()

    def reached(self, operations: int) -> bool:
        """Waits for that many answers or, on a slow machine, for their share of the time. False if the run closed."""
        latest = self.opened + 0.95 * self.plan.seconds * operations / self.plan.operations
        while self.journal.answered < operations and time.monotonic() < latest and not self.closed.wait(0.02):
            pass
        return not self.closed.is_set()


class Client:
    def __init__(self, floor: Floor, name: str, address: str = "") -> None:
        self.address = address or floor.stage.address
        self.floor, self.name, self.chance = floor, name, floor.plan.chance(name)
        self.numbers, self.session = itertools.count(), requests.Session()
        self.session.trust_env = False
        # A kept-alive connection may be closed at any time, which would pass for a crash.
        self.session.headers["Connection"] = "close"
        if token := floor.stage.credentials["tokens"].get(name):
            self.session.headers["Authorization"] = f"Bearer {token}"
        else:
            cookie = f"sessionid={floor.stage.credentials['sessions'][name]}; csrftoken={CSRF}"
            self.session.headers.update({"Cookie": cookie, "X-CSRFToken": CSRF, "X-Requested-With": "fetch"})

    def begin(self, kind: str) -> Operation:
        mark = f"soak-{self.name.removeprefix('agent:')}-{next(self.numbers)}"
        return Operation(kind, self.name, mark, time.monotonic())

    def send(
        self, operation: Operation, path: str, *, done: int = 200, instance: str = "", **body: Any
    ) -> requests.Response | None:
        """Posts if there is a body. Gives the reply if its status is `done`; a form that comes back is a refusal."""
        method, address = "POST" if body else "GET", (instance or self.address) + path
        try:
            reply = self.session.request(method, address, allow_redirects=False, timeout=120, **body)
        except requests.RequestException as error:
            self.end(operation, Answer.ERROR if isinstance(error, requests.Timeout) else Answer.DROPPED, repr(error))
            return None
        answers = {200: Answer.REFUSED, 202: Answer.DONE, 409: Answer.REFUSED, 503: Answer.UNAVAILABLE} | {
            done: Answer.DONE
        }
        answer = answers.get(reply.status_code, Answer.ERROR)
        if answer == Answer.REFUSED and LOCKED in reply.text:
            answer = Answer.UNAVAILABLE
        operation.busy = bool(TURN.search(reply.text))
        if DEADLOCKED in reply.text or "/login/" in reply.headers.get("Location", ""):
            answer = Answer.ERROR
        self.end(operation, answer, f"{path} answered {reply.status_code}, id {reply.headers.get('X-Request-ID')}")
        if answer == Answer.DONE and "/jobs/" in reply.headers.get("Location", ""):
            self.follow(operation, reply.headers["Location"])
        return reply if operation.answer == Answer.DONE else None

    def follow(self, operation: Operation, path: str) -> None:
        """Watches a job's page until it ends. The operation was done only if the job was."""

        def ended() -> re.Match[str] | None:
            page = self.send(self.begin("read"), path)
            return JOB_ENDED.search(page.text) if page is not None else None

        state = wait_until(ended, f"{path} to end", seconds=300, pause=0.25)[1]
        operation.answer = Answer.DONE if state == "done" else Answer.REFUSED

    def end(self, operation: Operation, answer: Answer, text: str) -> None:
        with self.floor.lock:
            operation.answer, operation.text, operation.ended = answer, text, time.monotonic()
            self.floor.journal.operations.append(operation)
            self.floor.journal.answered += answer in ANSWERED
        time.sleep(self.chance.uniform(0, 2 * self.floor.plan.pause) if answer in ANSWERED else PAUSE_AFTER_FAILURE)

    def some_topic(self) -> tuple[str, str]:
        axis = self.chance.choice(list(AXES))
        return axis, self.chance.choice(self.floor.topics[axis])
