"""Agents that propose through the API, and now and then import a file by command."""

import json
import uuid
from typing import Any

from benchmarks.soak.clients import DEADLOCKED, Client
from benchmarks.soak.journal import Answer, Operation

# A third of all proposals go to this many entities.
BUSY_ENTITIES = 40
IMPORT_SHARE = 0.01


class Agent(Client):
    def work(self) -> None:
        wanted = self.floor.wanted["import"]
        while not self.floor.closed.is_set():
            with self.floor.lock:
                urged = wanted.is_set()
                wanted.clear()
            (self.load if urged or self.chance.random() < IMPORT_SHARE else self.propose)()

    def propose(self) -> None:
        operation, axis = self.begin("proposal"), self.some_topic()[0]
        body = {"axis_code": axis, "candidates": self.rows(operation, axis, self.chance.randint(3, 20))}
        if reply := self.send(operation, "/api/v1/candidates", json=body):
            operation.claims = claims(report := reply.json())
            waiting = [row for row in report["results"] if row["zone"] == "candidate"]
            self.floor.proposed.extend({"id": row["id"], "revision": row["revision"]} for row in waiting)

    def load(self) -> None:
        operation, axis, stage = self.begin("import"), self.some_topic()[0], self.floor.stage
        rows, path = self.rows(operation, axis, self.floor.plan.import_rows), stage.folder / f"{operation.mark}.jsonl"
        path.write_text("".join(json.dumps(row | {"created_by": self.name}) + "\n" for row in rows))
        process = stage.command("import_candidates", path, "--axis", axis, "--json", name=operation.mark)
        stage.importers[operation.mark] = process
        printed, complaint = process.communicate()
        if process.returncode == 0:
            operation.claims, answer = claims(json.loads(printed)), Answer.DONE
        elif process.returncode < 0:
            answer = Answer.DROPPED
        else:
            outage = "The database reported an error" in complaint
            answer = Answer.UNAVAILABLE if outage and "Traceback" not in complaint else Answer.ERROR
        self.end(operation, Answer.ERROR if DEADLOCKED in complaint else answer, complaint[-500:])

    def rows(self, operation: Operation, axis: str, count: int) -> list[dict[str, Any]]:
        """The first and the last name entities of their own, so that they always leave a row, in quarantine."""
        topics = self.floor.topics[axis]
        pairs = dict.fromkeys((self.some_entity(), self.chance.choice(topics)) for _ in range(count))
        return [
            {
                "entity_collection": "information_unit",
                "entity_code": entity,
                "node_ref": topic,
                "confidence": round(self.chance.uniform(0.6, 1), 4),
                "provenance": {"source": operation.mark},
            }
            for entity, topic in ((f"{operation.mark}:first", topics[0]), *pairs, (f"{operation.mark}:last", topics[0]))
        ]

    def some_entity(self) -> str:
        among = BUSY_ENTITIES if self.chance.random() < 1 / 3 else self.floor.plan.entities
        return f"information_unit::{uuid.UUID(int=self.chance.randint(1, among))}"


def claims(report: dict[str, Any]) -> dict[str, Any]:
    return {"rows": report["added"] + report["quarantined"] + report["superseded"]}
