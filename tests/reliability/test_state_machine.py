"""Random sequences of operations, each carried out by the services and by the model, which must agree."""

from collections import Counter

import pytest
from hypothesis import Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from governance.audit.selectors import as_of
from governance.core import sql
from governance.core.errors import Refusal
from governance.host.models import Label
from governance.registry.models import CoverageRule, ReturnsWhen
from governance.review import services
from governance.review.models import Assignment
from governance.review.selectors import tally
from governance.topics.services import request_merge
from tests.audit.support import problems
from tests.reliability.model import STRENGTH, Model, Refused
from tests.support import factories
from tests.support.postgres import Database
from tests.topics.support import Council

BORN = [factories.unit(1), factories.unit(2)]
ENTITIES = [*BORN, factories.unit(999)]
TOPICS = ["T-SEC", "T-LAW", "T-ORCH"]
OUTCOMES = {
    *("is new", "is a repeat", "supersedes", "returns", "leaves an approval alone", "reopens no decision"),
    *("approves", "replaces", "rejects", "retracts", "merges", "looks back"),
    *("wrong state", "own proposal", "no reason", "below the threshold", "no room", "merged topic"),
    *("undoes", "brings a value back", "reopens", "built on", "nothing to undo", "proposed again"),
    "displaces nobody else's",
}


def state_of(row):
    confidence = row.confidence and float(row.confidence)
    return row.entity_code, row.node_id, confidence, row.created_by, row.zone, row.status, row.resubmitted


class Review(RuleBasedStateMachine):
    def __init__(self, template, reviewers, council, seen):
        super().__init__()
        self.database = template.server.create(template.name)
        self.database.activate()
        self.reviewers, self.council, self.seen = reviewers, council, seen
        self.ids, self.past = {}, []

    def teardown(self):
        try:
            assert problems() == []
        finally:
            Database(self.database.server, "postgres").activate()
            self.database.server.drop(self.database)

    # Hypothesis favours small and repeated values, which would mostly be refused. A seeded generator spreads them.
    @initialize(chance=st.randoms(use_true_random=True))
    def start(self, chance):
        self.chance = chance
        single, limit = chance.choice([(True, 0), (True, 0), (False, 2), (False, 0)])
        factories.set_axis(cardinality="single" if single else "multiple", max_labels_per_entity=limit)
        returns_when = chance.choice([ReturnsWhen.TEXT, ReturnsWhen.PROPOSAL, ReturnsWhen.PROPOSAL])
        CoverageRule.objects.update(returns_when=returns_when)
        self.model = Model(set(BORN), single, limit, waits_for_text=returns_when == ReturnsWhen.TEXT)
        for step in [self.propose] * 8 + [self.approve] * 4:
            step()

    def rarely(self):
        return self.chance.random() < 0.1

    @rule()
    def propose(self):
        self.propose_topic(self.chance.choice(TOPICS))

    @precondition(lambda self: self.model.merged)
    @rule()
    def approve_a_latecomer_to_a_merged_topic(self):
        self.propose_topic(self.chance.choice(sorted(self.model.merged)))
        self.decide("approve", self.model.rows[-1:], "Checked", False)

    def propose_topic(self, topic, entity=None):
        entity = entity or self.chance.choice(ENTITIES if self.rarely() else BORN)
        confidence, sourced = self.chance.choice([0.9, 0.9, 0.9, 0.7, 0.7, 0.7, 0.6999, None]), not self.rarely()
        proposer = self.reviewers[0].username if self.rarely() else factories.AGENT.name
        self.seen[self.model.propose(entity, topic, confidence, sourced, proposer)] += 1
        values = {"confidence": confidence, "created_by": proposer, "provenance": {"source": "x"} if sourced else {}}
        factories.submit(factories.proposal(entity, topic, **values))
        self.pair_new_rows()

    @precondition(lambda self: self.rows_in("candidate"))
    @rule()
    def approve(self):
        rows = self.some_rows("candidate")
        replacing = len(rows) == 1 and self.chance.random() < 0.6
        self.decide("approve", rows, self.chance.choice(["", "Checked"]), replacing, replace=replacing)

    @precondition(lambda self: self.rows_in("candidate", "quarantine"))
    @rule()
    def reject(self):
        self.decide(
            "reject", self.some_rows("candidate", "quarantine"), self.chance.choice(["", "Wrong", "Wrong", "Wrong"])
        )

    @precondition(lambda self: self.rows_in("approved"))
    @rule()
    def retract(self):
        self.decide("retract", self.some_rows("approved"), "" if self.rarely() else "Mistaken")

    @rule()
    def undo(self):
        reviewer = self.chance.choice(self.reviewers)
        for _press in range(self.chance.choice([1, 1, 2, 3])):
            self.press_undo(reviewer)

    def press_undo(self, reviewer):
        try:
            self.seen[self.model.undo(reviewer.username)] += 1
        except Refused as refusal:
            self.seen[str(refusal)] += 1
            with pytest.raises(Refusal, match=r"(?i)nothing (was undone|is left)"):
                services.undo(actor=reviewer)
        else:
            services.undo(actor=reviewer)

    @precondition(lambda self: any(row.status == "retracted" for row in self.model.rows))
    @rule()
    def reopen(self):
        rows = [row for row in self.model.rows if row.status == "retracted" or self.rarely()]
        chosen = self.chance.sample(rows, min(len(rows), self.chance.choice([1, 1, 2])))
        if self.chance.random() < 0.3:
            self.propose_topic(chosen[0].topic, chosen[0].entity)
        self.decide("reopen", chosen, "" if self.rarely() else "Look again")

    @precondition(lambda self: len(self.past) > 8 * (len(self.model.merged) + 1) and len(self.model.merged) < 2)
    @rule()
    def merge(self):
        source, target = self.chance.sample([topic for topic in TOPICS if topic not in self.model.merged], 2)
        self.seen[self.model.merge(source, target)] += 1
        self.council.passes(request_merge(actor=factories.OPERATOR, code=source, into=target, reason="The same"))
        self.pair_new_rows()

    @precondition(lambda self: all(self.model.labels.values()))
    @rule()
    def another_program_adds_a_label(self):
        label = self.chance.choice(BORN), self.chance.choice(TOPICS)
        if label not in self.model.labels:
            self.model.labels[label] = False
            with self.database.connect() as other:
                other.execute("INSERT INTO entity_labels (entity_code, label_code) VALUES (%s, %s)", label)

    @precondition(lambda self: len(self.past) > 3)
    @rule()
    def look_back(self):
        moment, expected = self.chance.choice(self.past)
        assert {row.id: state_of(row) for code in ENTITIES for row in as_of.assignments(code, moment)} == expected
        self.seen["looks back"] += 1

    @invariant()
    def the_database_is_as_the_model_says(self):
        stored, expected = Assignment.objects.all(), {self.ids[row]: row.state for row in self.model.rows}
        assert {row.id: state_of(row) for row in stored} == expected
        assert all((row.valid_time.upper is None) == (row.status == "active") for row in stored)
        assert all(bool(row.superseded_by_id) == (row.status == "superseded") for row in stored)
        labels = Label.objects.filter(label_code__in=TOPICS).values_list("entity_code", "label_code")
        assert sorted(labels) == sorted(self.model.labels)
        zones = Counter(row.zone for row in self.model.rows if row.status == "active")
        assert Counter({zone: tally.total(zone) for zone in STRENGTH}) == zones
        self.past.append((sql.value("SELECT clock_timestamp()"), expected))

    def rows_in(self, *zones):
        return [row for row in self.model.rows if row.status == "active" and row.zone in zones]

    def some_rows(self, *zones):
        rows = self.model.rows if self.rarely() else self.rows_in(*zones) or self.model.rows
        return self.chance.sample(rows, min(len(rows), self.chance.choice([1, 1, 1, 1, 2, 3])))

    def decide(self, decision, rows, reason, *more, **options):
        reviewer, service = self.chance.choice(self.reviewers), getattr(services, decision)
        arguments = {"actor": reviewer, "ids": [self.ids[row] for row in rows], "reason": reason, **options}
        try:
            self.seen[getattr(self.model, decision)(reviewer.username, rows, reason, *more)] += 1
        except Refused as refusal:
            self.seen[str(refusal)] += 1
            with pytest.raises(Refusal):
                service(**arguments)
        else:
            assert service(**arguments).decided == len(rows)
            if self.model.acts[reviewer.username][-1].labels and self.chance.random() < 0.4:
                self.press_undo(reviewer)

    def pair_new_rows(self):
        stored = Assignment.objects.exclude(pk__in=self.ids.values())
        new = {row.state: row for row in self.model.rows if row not in self.ids}
        assert Counter(map(state_of, stored)) == Counter(list(new))
        self.ids |= {new[state_of(row)]: row.id for row in stored}


def test_the_services_follow_the_model(db, reviewer, second_reviewer):
    council, seen = Council(), Counter()
    Database(db.server, "postgres").activate()

    run_state_machine_as_test(
        seed(1)(lambda: Review(db, [reviewer, second_reviewer], council, seen)),
        settings=settings(max_examples=12, stateful_step_count=32, phases=[Phase.generate]),
    )

    assert set(seen) == OUTCOMES
