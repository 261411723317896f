"""The review rules for one axis, in plain Python. It shares no code with the product."""

from dataclasses import dataclass, field, replace

THRESHOLD = 0.7
STRENGTH = ["quarantine", "candidate", "approved"]


class Refused(Exception):
    pass


@dataclass(eq=False)
class Row:
    entity: str
    topic: str
    confidence: float | None
    sourced: bool
    proposer: str
    zone: str
    status: str = "active"
    returned: bool = False

    @property
    def state(self):
        return self.entity, self.topic, self.confidence, self.proposer, self.zone, self.status, self.returned


@dataclass
class Model:
    born: set[str]
    single: bool
    limit: int
    rows: list[Row] = field(default_factory=list)
    # (entity, topic): whether promotions alone put the label there.
    labels: dict[tuple[str, str], bool] = field(default_factory=dict)
    merged: set[str] = field(default_factory=set)

    def about(self, entity, topic):
        return [row for row in self.rows if (row.entity, row.topic) == (entity, topic)]

    def active(self, entity, topic):
        return next((row for row in self.about(entity, topic) if row.status == "active"), None)

    def turned_down(self, entity, topic):
        return any(row.status == "retracted" for row in self.about(entity, topic))

    def propose(self, entity, topic, confidence, sourced, proposer):
        zone = "candidate" if sourced and entity in self.born else "quarantine"
        current = self.active(entity, topic)
        same = [row for row in self.about(entity, topic) if (row.confidence, row.sourced) == (confidence, sourced)]
        if current and current.zone == "approved":
            return "leaves an approval alone"
        if any(row.status == "retracted" for row in same):
            return "reopens no decision"
        if same and not (current and current.zone == "quarantine" and zone == "candidate"):
            return "is a repeat"
        if current:
            current.status = "superseded"
        returned = self.turned_down(entity, topic)
        self.rows.append(Row(entity, topic, confidence, sourced, proposer, zone, returned=returned))
        return "returns" if returned else "supersedes" if current else "is new"

    def approve(self, reviewer, rows, reason, replacing):
        self._require(reviewer, rows, {"candidate"})
        if any(row.topic in self.merged for row in rows):
            raise Refused("merged topic")
        if any((row.confidence or 0) < THRESHOLD for row in rows) and not (reason and len(rows) == 1):
            raise Refused("below the threshold")
        wanted = {(row.entity, row.topic) for row in rows}
        displaced = {label for label in self.labels.keys() - wanted if label[0] == rows[0].entity}
        displaced = displaced if replacing and self.single else set()
        held = [entity for entity, _topic in (self.labels.keys() - displaced) | wanted]
        most = 1 if self.single else self.limit
        if most and any(held.count(row.entity) > most for row in rows):
            raise Refused("no room")
        for label in displaced:
            del self.labels[label]
            if (old := self.active(*label)) and old.zone == "approved":
                old.status = "superseded"
        for row in rows:
            row.zone = "approved"
            self.labels.setdefault((row.entity, row.topic), True)
        return "replaces" if displaced else "approves"

    def reject(self, reviewer, rows, reason):
        self._require(reviewer, rows, {"candidate", "quarantine"}, reason)
        for row in rows:
            row.status = "retracted"
        return "rejects"

    def retract(self, reviewer, rows, reason):
        self._require(reviewer, rows, {"approved"}, reason)
        for row in rows:
            row.status = "retracted"
            if self.labels[row.entity, row.topic]:
                del self.labels[row.entity, row.topic]
        return "retracts"

    def merge(self, source, target):
        self.merged.add(source)
        for row in [row for row in self.rows if row.topic == source and row.status == "active"]:
            rival = self.active(row.entity, target)
            if not rival or STRENGTH.index(row.zone) > STRENGTH.index(rival.zone):
                returned = row.returned or (row.zone != "approved" and self.turned_down(row.entity, target))
                self.rows.append(replace(row, topic=target, returned=returned))
                if rival:
                    rival.status = "superseded"
            row.status = "superseded"
        for entity, topic in list(self.labels):
            if topic == source:
                self.labels[entity, target] = self.labels.pop((entity, source)) & self.labels.get(
                    (entity, target), True
                )
        return "merges"

    def _require(self, reviewer, rows, zones, reason=True):
        if not reason:
            raise Refused("no reason")
        if any(row.status != "active" or row.zone not in zones for row in rows):
            raise Refused("wrong state")
        if any(row.proposer == reviewer for row in rows):
            raise Refused("own proposal")
