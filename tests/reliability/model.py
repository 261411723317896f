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
    request: object = None

    @property
    def decision(self):
        return self.zone, self.status, self.request

    @property
    def state(self):
        return self.entity, self.topic, self.confidence, self.proposer, self.zone, self.status, self.returned


@dataclass
class Act:
    """`rows` maps each row that it changed to its decision before and after. `labels` are those that it removed."""

    rows: dict[Row, tuple]
    labels: dict[tuple[str, str], bool]
    merged_before: set[str]


def undoable(decide):
    def noted(model, reviewer, rows, *args):
        before, labels = {row: row.decision for row in model.rows}, dict(model.labels)
        outcome = decide(model, reviewer, rows, *args)
        request = None if outcome == "reopens" else object()
        for row in rows:
            row.request = request
        changed = {row: (was, row.decision) for row, was in before.items() if was != row.decision}
        removed = {label: promoted for label, promoted in labels.items() if label not in model.labels}
        model.acts.setdefault(reviewer, []).append(Act(changed, removed, set(model.merged)))
        return outcome

    return noted


@dataclass
class Model:
    born: set[str]
    single: bool
    limit: int
    waits_for_text: bool
    rows: list[Row] = field(default_factory=list)
    # (entity, topic): whether promotions alone put the label there.
    labels: dict[tuple[str, str], bool] = field(default_factory=dict)
    merged: set[str] = field(default_factory=set)
    # (entity, topic, proposer): the confidence with which they seconded another's candidate.
    support: dict[tuple[str, str, str], float | None] = field(default_factory=dict)
    acts: dict[str, list[Act]] = field(default_factory=dict)

    def about(self, entity, topic):
        return [row for row in self.rows if (row.entity, row.topic) == (entity, topic)]

    def active(self, entity, topic):
        return next((row for row in self.about(entity, topic) if row.status == "active"), None)

    def turned_down(self, entity, topic):
        return any(row.status == "retracted" for row in self.about(entity, topic))

    def propose(self, entity, topic, confidence, sourced, proposer):
        zone = "candidate" if sourced and entity in self.born else "quarantine"
        current = self.active(entity, topic)
        earlier, waiting = self.about(entity, topic), current and current.zone == "candidate"
        same = [row for row in earlier if row.confidence == confidence and (row.sourced or not sourced)]
        seconded = self.support.get((entity, topic, proposer), "never") == confidence
        if current and current.zone == "approved":
            return "leaves an approval alone"
        if current and current.proposer != proposer and (waiting or zone == "quarantine"):
            if zone == "candidate":
                self.support[entity, topic, proposer] = confidence
            return "displaces nobody else's"
        rejected = [row for row in earlier if row.status == "retracted"]
        if not waiting and self.waits_for_text and any(row.zone != "quarantine" for row in rejected):
            return "reopens no decision"
        if any(row in rejected for row in same) or (seconded and rejected and not waiting):
            return "reopens no decision"
        if same and not (current and current.zone == "quarantine" and zone == "candidate"):
            return "is a repeat"
        if current:
            current.status = "superseded"
        returned = self.turned_down(entity, topic)
        self.rows.append(Row(entity, topic, confidence, sourced, proposer, zone, returned=returned))
        return "returns" if returned else "supersedes" if current else "is new"

    @undoable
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

    @undoable
    def reject(self, reviewer, rows, reason):
        self._require(reviewer, rows, {"candidate", "quarantine"}, reason)
        for row in rows:
            row.status = "retracted"
        return "rejects"

    @undoable
    def retract(self, reviewer, rows, reason):
        self._require(reviewer, rows, {"approved"}, reason)
        for row in rows:
            row.status = "retracted"
            if self.labels[row.entity, row.topic]:
                del self.labels[row.entity, row.topic]
        return "retracts"

    @undoable
    def reopen(self, reviewer, rows, reason):
        if not reason:
            raise Refused("no reason")
        if any(row.status != "retracted" for row in rows):
            raise Refused("wrong state")
        if any(row.entity not in self.born for row in rows):
            raise Refused("wrong state")
        if len({(row.entity, row.topic) for row in rows}) < len(rows) or any(
            self.active(row.entity, row.topic) for row in rows
        ):
            raise Refused("proposed again")
        for row in rows:
            row.zone, row.status = "quarantine" if row.zone == "quarantine" else "candidate", "active"
        return "reopens"

    def undo(self, reviewer):
        if not self.acts.get(reviewer):
            raise Refused("nothing to undo")
        act = self.acts[reviewer][-1]
        revived = [row for row, (was, left) in act.rows.items() if was[1] == "active" and left[1] != "active"]
        unapproved = {(row.entity, row.topic) for row, (was, _) in act.rows.items() if row.zone == "approved" != was[0]}
        returning = act.labels.keys() | {(row.entity, row.topic) for row in revived if row.zone == "approved"}
        if (
            any(row.decision != left for row, (_was, left) in act.rows.items())
            or any(self.active(row.entity, row.topic) for row in revived)
            or any(topic in self.merged - act.merged_before for _entity, topic in returning)
        ):
            raise Refused("built on")
        others = [entity for entity, _topic in self.labels.keys() - returning - unapproved]
        wanted, most = [entity for entity, _topic in returning], 1 if self.single else self.limit
        if most and any(entity in others and others.count(entity) + wanted.count(entity) > most for entity in wanted):
            raise Refused("built on")
        for row, (was, _left) in act.rows.items():
            row.zone, row.status, row.request = was
        for label in unapproved:
            if self.labels[label]:
                del self.labels[label]
        for label in returning:
            self.labels.setdefault(label, act.labels.get(label, True))
        self.acts[reviewer].pop()
        return "brings a value back" if returning else "undoes"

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
