"""Four weeks of proposals and decisions, made through the services that people use.

The database stamps each write with the present time. So each day's work is dated back as soon as it is done, in the
transaction whose commit then seals it. No sealed row is ever changed.
"""

import random
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from itertools import groupby
from operator import attrgetter

from django.contrib.auth.models import User
from django.utils import timezone

from governance.console.demo import proposers
from governance.core import sql
from governance.core.actors import Agent
from governance.core.errors import Refusal
from governance.review import services as review
from governance.review.models import Assignment, SampleMember
from governance.review.services import batches, gate, samples, sheets

DAYS = 27
WEEKS = 4
SAMPLE_SIZE = 20
SHEET_EVERY_DAYS = 4
ROWS_ON_A_SHEET = 8
RIGHT, WRONG = "The note is about this.", "Not about this topic"


def date_back(days: int) -> None:
    sql.execute("SELECT set_config('demo.days', %s, true)", [str(days)])
    sql.execute(sql.load("console/demo_backdate"))


class Past:
    """The account named reviewer takes no part, so that its user starts with a clean slate."""

    def __init__(self, people: Mapping[str, User], axis_code: str) -> None:
        self.deciders, self.axis_code = [people["second_reviewer"], people["president"]], axis_code
        self.chance, self.notes = random.Random(2), proposers.notes()
        self.chance.shuffle(self.notes)
        self.proposals = list(proposers.proposals())
        self.right = {(note.code, topic) for note in self.notes for topic in note.topics}

    def make(self) -> None:
        """Call it inside a transaction."""
        for days_ago in range(DAYS, 0, -1):
            week, day_of_week = divmod(DAYS - days_ago, 7)
            if day_of_week == 0:
                self._propose(week)
            if days_ago == DAYS - 1:
                self._sample()
            elif days_ago < DAYS and (timezone.localdate() - timedelta(days_ago)).weekday() < 5:
                self._work(with_sheet=days_ago % SHEET_EVERY_DAYS == 0)
            if days_ago == 2:
                self._retract()
            date_back(days_ago)

    def _propose(self, week: int) -> None:
        """Each week the agents label another share of the notes."""
        codes = {note.code for note in self.notes[week::WEEKS]}
        due = [proposal for proposal in self.proposals if proposal.entity_code in codes]
        if week == WEEKS - 1:
            due.append(due[0]._replace(entity_code="information_unit::a-deleted-draft", line=0))
        by_proposer = attrgetter("created_by")
        for name, own in groupby(sorted(due, key=by_proposer), by_proposer):
            gate.submit(actor=Agent(name), axis_code=self.axis_code, proposals=list(own))

    def _sample(self) -> None:
        who = self.deciders[0]
        sample = samples.draw(actor=who, query="confidence_min=0.7", size=SAMPLE_SIZE)
        drawn = SampleMember.objects.filter(sample=sample, drawn=True).values("assignment_id")
        for row in Assignment.objects.filter(pk__in=drawn):
            self._decide(who, row)
        # The draw cannot be seeded, so now and then the sample fails, and its rest stays in the queue.
        with suppress(Refusal):
            rest = samples.preview_rest(actor=who, sample_id=sample.pk)
            batches.commit(actor=who, batch_id=rest.pk, reason="The sample met its target.")

    def _work(self, *, with_sheet: bool) -> None:
        who, rows = self.chance.choice(self.deciders), self._waiting()
        self.chance.shuffle(rows)
        for row in rows[: self.chance.randint(1, 4)]:
            self._decide(who, row)
        if with_sheet and (rows := self._waiting()):
            busiest = [topic for topic, _count in Counter(row.node_id for row in rows).most_common(6)]
            topic = self.chance.choice(busiest)
            marks = [
                sheets.Mark(row.pk, row.revision, "approve" if self._is_right(row) else "reject")
                for row in rows
                if row.node_id == topic
            ]
            sheets.commit(actor=who, marks=marks[:ROWS_ON_A_SHEET], override_reason=RIGHT)

    def _retract(self) -> None:
        approved = Assignment.objects.filter(zone="approved", status="active").order_by("entity_code", "node_id")
        mistake = next((row for row in approved if not self._is_right(row)), approved[0])
        review.retract(actor=self.deciders[1], ids=[mistake.pk], reason="On a second reading, it is only a mention.")

    def _decide(self, who: User, row: Assignment) -> None:
        if self._is_right(row):
            review.approve(actor=who, ids=[row.pk], reason=RIGHT)
        else:
            review.reject(actor=who, ids=[row.pk], reason=WRONG)

    def _waiting(self) -> list[Assignment]:
        """Of notes that the batch has left alone, since its mistakes may have filled one's quota of labels."""
        batched = Assignment.objects.filter(review_mode="batch").values("entity_code")
        waiting = Assignment.objects.filter(zone="candidate", status="active").exclude(entity_code__in=batched)
        return list(waiting.order_by("entity_code", "node_id"))

    def _is_right(self, row: Assignment) -> bool:
        return (row.entity_code, row.node_id) in self.right
