"""People in the browser: reviewers at the queue and the lists, and a council that merges topics."""

import re
from typing import Any

from benchmarks.soak.clients import Client, Floor
from benchmarks.soak.journal import ANSWERED, Answer
from benchmarks.soak.plan import AXES

CARD = re.compile(r'id="candidate" data-id="([^"]+)"')
SAID = re.compile(r'data-said="[^"]* · ([^"]+)"')
PREVIEWED = re.compile(r'id="effects">\s*<p><span class="figure">([\d,]+)')
PAGES = ("/admin/", "/admin/audit/", "/admin/review/assignments/", "/admin/explore/", "/admin/requests/")


class Reviewer(Client):
    card: dict[str, Any] | None = None

    def work(self) -> None:
        habits = {self.at_the_queue: 50, self.contest: 25, self.retract: 10, self.batch: 4, self.look: 6}
        while not self.floor.closed.is_set():
            urged = self.floor.wanted["batch"].is_set() and self.chance.random() < 0.2
            (self.batch if urged else self.chance.choices(list(habits), list(habits.values()))[0])()

    def at_the_queue(self) -> None:
        if self.card:
            self.decide(self.chance.choice(["approve"] * 3 + ["reject"]), self.card)
        elif reply := self.send(self.begin("read"), f"/admin/review/?axis={self.some_topic()[0]}"):
            self.card = card_of(reply.text)

    def contest(self) -> None:
        if self.floor.proposed:
            self.decide(self.chance.choice(["approve"] * 3 + ["reject"]), self.chance.choice(self.floor.proposed))

    def retract(self) -> None:
        if self.floor.approved:
            self.decide("retract", self.chance.choice(self.floor.approved))

    def look(self) -> None:
        self.send(self.begin("read"), self.chance.choice(PAGES))

    def decide(self, decision: str, row: dict[str, Any]) -> None:
        operation, self.card = self.begin("decision"), None
        operation.claims = {"decision": decision, "id": row["id"], "rows": 1}
        form = row | {"action": decision, "reason": operation.mark}
        if not (reply := self.send(operation, f"/admin/review/?axis={self.some_topic()[0]}", data=form)):
            return
        self.card = card_of(reply.text)
        if not (said := SAID.search(reply.text)):
            operation.answer = Answer.REFUSED if "is-error" in reply.text else Answer.ERROR
            return
        operation.claims["request"] = said[1]
        if decision == "approve":
            self.floor.approved.append(row)

    def batch(self) -> None:
        decision, (axis, topic) = self.chance.choice(["approve"] * 4 + ["reject", "retract"]), self.some_topic()
        zone, least = "approved" if decision == "retract" else "candidate", self.chance.uniform(0.6, 0.85)
        query = f"axis={axis}&topic={topic}&zone={zone}&status=active"
        query += f"&confidence_min={least:.2f}&confidence_max={least + 0.15:.2f}"
        form = {"decision": decision, "rows": "all"}
        made = self.send(self.begin("preview"), f"/admin/review/batches/?{query}", done=302, data=form)
        if not made or "/batches/" not in (address := made.headers["Location"]):
            return
        preview = self.send(self.begin("read"), address)
        if preview and (count := int(PREVIEWED.findall(preview.text)[0].replace(",", ""))):
            operation = self.begin("batch")
            operation.claims = {"decision": decision, "rows": count}
            self.send(operation, address, done=302, data={"reason": operation.mark})


def card_of(page: str) -> dict[str, Any] | None:
    """The fields of the decision form. The page may hold another form, which undoes the last approval."""
    card = CARD.search(page)
    if not card or not (form := page.partition(f'name="id" value="{card[1]}"')[2].partition("</form>")[0]):
        return None
    return {"id": card[1]} | dict(re.findall(r'name="(revision|replaces)" value="([^"]*)"', form))


class Council:
    """A merge is of high risk, so it takes the president and two other seats."""

    def __init__(self, floor: Floor) -> None:
        self.floor, self.admin = floor, Client(floor, "admin")
        self.members = [Client(floor, name) for name in ("president", "member0", "member1")]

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
                for member in self.admin.chance.sample(self.members, len(self.members)):
                    self.vote(member, filed.headers["Location"])
                self.floor.topics[axis] = [topic for topic in self.floor.topics[axis] if topic != source]
                return
            if filing.answer == Answer.REFUSED:
                # A request whose answer was lost is in the way.
                source, target = self.admin.chance.sample(self.floor.topics[axis], 2)

    def vote(self, member: Client, address: str) -> None:
        while not self.floor.closed.is_set():
            operation = member.begin("vote")
            member.send(operation, address, done=302, data={"do": "approve", "reason": operation.mark})
            if operation.answer in ANSWERED:
                return
