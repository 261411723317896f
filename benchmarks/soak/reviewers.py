"""Reviewers in the browser, at the queue and the lists."""

import re
from typing import Any

from benchmarks.soak.clients import Client
from benchmarks.soak.journal import Answer, Operation

CARD = re.compile(r'id="candidate" data-id="([^"]+)"')
SAID = re.compile(r'data-said="[^"]* · ([^" ]+)"')
PREVIEWED = re.compile(r'id="effects">\s*<p><span class="figure">([\d,]+)')
RECEIPT = re.compile(r'name="act" value="([1-9][0-9]*)"')
REFUSAL = '<p class="note is-error" role="alert">'
# Other batches become jobs only if they are slow.
BATCHES_AS_JOBS = 0.1
PAGES = ("/admin/", "/admin/audit/", "/admin/review/assignments/", "/admin/explore/", "/admin/requests/")


class Reviewer(Client):
    card: dict[str, Any] | None = None
    ended: dict[str, Any] | None = None
    last_act: str | None = None

    def work(self) -> None:
        habits = {
            self.at_the_queue: 50,
            self.contest: 25,
            self.retract: 10,
            self.undo: 8,
            self.reopen: 6,
            self.batch: 4,
            self.look: 6,
        }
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

    def undo(self) -> None:
        if not self.last_act:
            return
        operation, form, self.last_act = self.begin("undo"), {"action": "undo", "act": self.last_act}, None
        self.post_to_screen(operation, form)

    def reopen(self) -> None:
        if row := self.ended:
            self.ended = None
            self.decide("reopen", row)

    def look(self) -> None:
        self.send(self.begin("read"), self.chance.choice(PAGES))

    def decide(self, decision: str, row: dict[str, Any]) -> None:
        operation, self.card = self.begin("decision"), None
        operation.claims = {"decision": decision, "id": row["id"], "rows": 1}
        form = row | {"action": decision, "reason": operation.mark}
        if not self.post_to_screen(operation, form):
            return
        if decision == "approve":
            self.floor.approved.append(row)
        elif decision != "reopen":
            self.ended = row

    def post_to_screen(self, operation: Operation, form: dict[str, Any]) -> bool:
        """Whether it was acknowledged, with a request."""
        if not (reply := self.send(operation, f"/admin/review/?axis={self.some_topic()[0]}", data=form)):
            return False
        self.card, self.last_act = card_of(reply.text), next(iter(RECEIPT.findall(reply.text)), None)
        if not (said := SAID.search(reply.text)):
            operation.answer = Answer.REFUSED if REFUSAL in reply.text else Answer.ERROR
            return False
        operation.claims["request"] = said[1]
        return True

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
            as_job = self.chance.random() < BATCHES_AS_JOBS
            instance = self.floor.stage.office_address if as_job else self.address
            self.send(operation, address, done=302, instance=instance, data={"reason": operation.mark})


def card_of(page: str) -> dict[str, Any] | None:
    """The fields of the decision form. The page may hold another form, which undoes the last act."""
    card = CARD.search(page)
    if not card or not (form := page.partition(f'name="id" value="{card[1]}"')[2].partition("</form>")[0]):
        return None
    return {"id": card[1]} | dict(
        re.findall(r'name="(revision|replaces|fingerprint|topic_fingerprint)" value="([^"]*)"', form)
    )
