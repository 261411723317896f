"""A council that merges topics, and a clerk who keeps jobs running."""

import itertools
import re
import time
from http import HTTPStatus

from benchmarks.soak.clients import Client, Floor
from benchmarks.soak.journal import ANSWERED, Answer, Operation
from benchmarks.soak.plan import AI_SEATS, AXES
from benchmarks.soak.stage import wait_until

TOKEN = re.compile(r'name="token" value="([^"]+)"')
PAUSE_BETWEEN_SCANS = 10


class Council:
    """A merge is of high risk, so it takes the president, whose votes are jobs, and the two AI seats."""

    def __init__(self, floor: Floor) -> None:
        self.floor, self.admin = floor, Client(floor, "admin")
        self.members = [
            Client(floor, "president", floor.stage.office_address),
            *(Client(floor, seat) for seat in AI_SEATS),
        ]

    def work(self) -> None:
        for number, due in enumerate(self.floor.plan.spread(self.floor.plan.merges)):
            if self.floor.reached(due):
                self.merge(list(AXES)[number % len(AXES)])

    def merge(self, axis: str) -> None:
        source, target = self.admin.chance.sample(self.floor.topics[axis], 2)
        while not self.floor.closed.is_set():
            filing = self.admin.begin("merge request")
            form = {"into": target, "reason": filing.mark}
            if filed := self.admin.send(filing, f"/admin/topics/change/merge/{source}/", done=302, data=form):
                *others, last = self.admin.chance.sample(self.members, len(self.members))
                for member in others:
                    self.vote(member, filed.headers["Location"])
                began = time.monotonic()
                self.vote(last, filed.headers["Location"])
                self.floor.journal.merges.append((began, time.monotonic()))
                self.floor.topics[axis] = [topic for topic in self.floor.topics[axis] if topic != source]
                return
            if filing.answer == Answer.REFUSED:
                # A request whose answer was lost is in the way.
                source, target = self.admin.chance.sample(self.floor.topics[axis], 2)

    def vote(self, member: Client, address: str) -> None:
        while not self.floor.closed.is_set():
            operation = member.begin("vote")
            if member.name in AI_SEATS:
                self.vote_by_api(member, operation, address.replace("/admin/", "/api/v1/").removesuffix("/"))
            else:
                member.send(operation, address, done=302, data={"do": "approve", "reason": operation.mark})
            if operation.answer in ANSWERED:
                return

    def vote_by_api(self, member: Client, operation: Operation, path: str) -> None:
        """If a job is to cast the vote, reads the request until the seat has no vote left."""

        def voted() -> str | None:
            shown = member.send(member.begin("read"), path)
            return shown.text if shown is not None and shown.json()["why_no_vote"] else None

        reply = member.send(operation, f"{path}/votes", json={"decision": "approve", "rationale": operation.mark})
        if reply is not None and reply.status_code == HTTPStatus.ACCEPTED:
            shown = wait_until(voted, f"a vote on {path}", seconds=300, pause=0.25)
            operation.answer = Answer.DONE if f'"{operation.mark}"' in shown else Answer.REFUSED


class Clerk(Client):
    """Accepts and reopens one finding, and scans. Each is a job."""

    def work(self) -> None:
        for action in itertools.cycle(("accept", "reopen")):
            self.resolve(action)
            # While a fault is being aimed at a job, the next one follows at once.
            if not self.floor.wanted["job"].is_set():
                self.send(self.begin("scan"), "/admin/findings/scan/", done=302, data={"then": "findings"})
                self.floor.wanted["job"].wait(PAUSE_BETWEEN_SCANS)
            if self.floor.closed.is_set():
                return

    def resolve(self, action: str) -> None:
        path = f"/admin/findings/resolve/?action={action}&ids={self.floor.stage.credentials['a_finding']}"
        if preview := self.send(self.begin("read"), path):
            operation = self.begin("job")
            self.send(
                operation, path, done=302, data={"token": TOKEN.findall(preview.text)[0], "reason": operation.mark}
            )
