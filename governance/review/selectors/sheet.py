"""What a sheet shows: its rows, and what is known of its topic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.text import Truncator

from governance.core import sql
from governance.council.quorum import Voter
from governance.host.models import Node
from governance.host.selectors import entities, nodes, topic_details
from governance.host.selectors.entities import Entity
from governance.review import evidence
from governance.review.models import Assignment, Note
from governance.review.models.assignment import WAITING
from governance.review.selectors import notes, other_proposals
from governance.review.selectors.assessment import Blocker, Decision, assess
from governance.review.selectors.ballots import ballots

LONGEST_TEXT = 5000
EXAMPLES = 3
# How many of a topic's assignments are read for its examples and its record.
MOST_READ = 1000


@dataclass
class Line:
    """One row of a sheet. `blocker` says why it cannot be approved."""

    row: Assignment
    entity: Entity
    found: list[evidence.Item]
    marks: list[evidence.Item]
    blocker: str | None = None
    is_below: bool = False
    needs_another: bool = False
    last_note: Note | None = None
    last_rejection: Any = None
    # What a form that is shown again holds.
    mark: str = ""
    reason: str = ""
    has_changed: bool = False

    @property
    def pin(self) -> str:
        """What was seen, for the form to send back."""
        return f"{self.row.pk}:{self.row.revision}:{self.entity.fingerprint or ''}"

    @property
    def body(self) -> str:
        return self.entity.text if self.entity.text.strip() != self.entity.title.strip() else ""

    @property
    def title(self) -> str:
        return evidence.marked(self.entity.label, self.marks)

    @property
    def excerpt(self) -> str:
        return evidence.marked(evidence.excerpt(self.body, self.marks), self.marks)

    @property
    def text(self) -> str:
        return evidence.marked(self.body[:LONGEST_TEXT], self.marks)

    @property
    def brief(self) -> str:
        """Stands in for the excerpt of an entity that has no text."""
        quotes = [_cut(item.quote, 60) for item in self.found[:6] if item.quote]
        return " · ".join([self.entity.address or self.row.entity_code, *quotes])

    @property
    def grounds(self) -> str:
        return " · ".join(_cut(item.quote or item.kind, 120) for item in self.found[:12])

    @property
    def is_cut(self) -> bool:
        return len(self.body) > LONGEST_TEXT

    @property
    def is_rewritten(self) -> bool:
        return self.entity.has_changed_since(self.row.fingerprint)

    @property
    def why_blocked(self) -> str:
        return self.entity.why_gone or (str(Blocker(self.blocker).label) if self.blocker else "")

    @property
    def can_reject(self) -> bool:
        return self.blocker != Blocker.OWN


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else Truncator(text).chars(most)


def lines(keys: Sequence[UUID], user: User, voter: Voter | None) -> list[Line]:
    """Those of these rows that still wait, in the order given. Only someone who decides has a `voter`."""
    stored = Assignment.objects.filter(WAITING).defer("provenance").in_bulk(keys)
    rows = [stored[key] for key in keys if key in stored]
    described = entities.describe(((row.entity_collection, row.entity_code) for row in rows), with_text=True)
    details, found = topic_details.of({row.node_id for row in rows}), {}
    for row in rows:
        given = evidence.items(row.evidence)
        marks = given + evidence.synonyms(details[row.node_id].other_names)
        found[row.pk] = Line(row, described[row.entity_collection, row.entity_code], given, marks)
    last_notes, rejections = notes.last_on_each(rows), other_proposals.last_rejections(rows)
    for line in found.values():
        line.last_rejection = rejections.get(line.row.pk)
        line.last_note = last_notes.get((line.row.entity_code, line.row.node_id))
    if found and voter:
        verdicts = assess(reviewer=user, voter=voter, decision=Decision.APPROVE, ids=list(found), override=True)
        for verdict in verdicts:
            found[verdict.id].blocker, found[verdict.id].is_below = verdict.blocker, verdict.below_threshold
        for ballot in ballots(Decision.APPROVE, [v for v in verdicts if not v.blocker], user.pk, voter):
            for verdict in ballot.rows:
                found[verdict.id].needs_another = bool(ballot.needed)
                found[verdict.id].blocker = Blocker.VOTED if ballot.repeated else None
    return list(found.values())


def about(topic: Node) -> dict[str, Any]:
    """`record` counts the decisions that people made with the row before them. It is None for a topic too large."""
    (found,) = sql.rows(sql.load("review/topic_record"), {"topic": topic.code, "most": MOST_READ, "shown": EXAMPLES})
    examples = entities.describe(zip(found["collections"] or [], found["codes"] or [], strict=True))
    return {
        "ancestors": nodes.ancestors(topic),
        "topic_fingerprint": nodes.fingerprint_of(topic),
        "synonyms": [term.text for term in topic_details.of([topic.code])[topic.code].synonyms],
        "examples": list(examples.values()),
        "record": found if found["reviewed"] and found["read"] < MOST_READ else None,
    }


def rule_of(axis_code: str) -> dict[str, Any]:
    statement = "SELECT confidence_threshold, allow_override FROM governance.axis_rules WHERE axis_code = %s"
    return sql.rows(statement, [axis_code])[0]
