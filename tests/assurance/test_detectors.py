import pytest

from tests.assurance.support import approved, findings, found, label, unlabel
from tests.support.factories import candidate, set_axis, unit
from tests.support.marks import both_hosts


def test_a_clean_database_reports_nothing(reviewer):
    assert found() == {}
    approved(reviewer)
    candidate(2)
    assert found() == {}


@both_hosts
def test_a_host_reports_no_drift_straight_after_setup(db):
    assert not {"label_orphan", "projection_lag", "unborn_axis", "unborn_topic", "axis_without_owner"} & set(found())


def test_a_label_with_no_approval_is_an_orphan_even_while_a_candidate_waits(db):
    candidate(1, "T-SEC")
    label(db, 1, "T-SEC")
    assert found() == {"label_orphan": 1}
    orphan = findings("label_orphan").get()
    assert (orphan.axis_code, orphan.entity_code, orphan.node_code) == ("AX-TOPIC", unit(1), "T-SEC")
    assert (orphan.entity_collection, orphan.details) == ("information_unit", {"assigned_by": "ai"})


def test_labels_on_a_deterministic_axis_are_exempt(db):
    label(db, 1, "LBL-DATA")
    assert found() == {}


def test_an_approval_that_lost_its_label_lags(db, reviewer):
    row = approved(reviewer)
    unlabel(db)
    assert found() == {"projection_lag": 1}
    assert findings("projection_lag").get().assignment_id == row.pk


def test_a_candidate_is_stale_by_its_own_coverage_rule(db):
    old, _new = candidate(1), candidate(2)
    db.execute("UPDATE governance.axis_assignment SET created_at = now() - interval '31 days' WHERE id = %s", [old.pk])
    assert found() == {"stale_candidate": 1}
    assert findings("stale_candidate").get().assignment_id == old.pk
    db.execute("UPDATE governance.registry_coveragerule SET stale_after_days = 32")
    assert found() == {}


def test_candidates_and_approvals_on_a_deprecated_topic_are_found(db, reviewer):
    approved(reviewer, 1, "T-SEC")
    candidate(2, "T-SEC")
    candidate(3, "T-LAW")
    db.execute("UPDATE taxonomy SET status = 'deprecated', replaced_by = 'T-LAW' WHERE code = 'T-SEC'")
    assert found() == {"deprecated_topic": 2}
    assert {row.details["replaced_by"] for row in findings("deprecated_topic")} == {"T-LAW"}


def test_a_second_label_on_a_single_valued_deterministic_axis_is_a_breach(db):
    db.execute("INSERT INTO taxonomy (code, name, facet_id, status) VALUES ('LBL-2', 'Two', 2, 'deprecated')")
    label(db, "WF-1", "LBL-2")
    assert found() == {"cardinality_breach": 1}
    assert findings("cardinality_breach").get().details == {"allowed": 1, "topics": ["LBL-2", "LBL-RULE"]}


def test_an_approval_and_its_label_count_as_one_value(db, reviewer):
    set_axis(max_labels_per_entity=1)
    db.execute("UPDATE taxonomy_facets SET max_labels_per_entity = 1 WHERE code = 'FAC-08'")
    approved(reviewer, 1, "T-SEC")
    assert found() == {}
    unlabel(db, 1, "T-SEC")
    label(db, 1, "T-LAW")
    assert found() == {"cardinality_breach": 1, "label_orphan": 1, "projection_lag": 1}


@pytest.mark.parametrize(
    ("detector", "key", "statement"),
    [
        ("unborn_axis", "AX-TOPIC", "DELETE FROM birth_registry WHERE entity_code = 'AX-TOPIC'"),
        ("unborn_topic", "T-LAW", "UPDATE birth_registry SET collection_name = 'other' WHERE entity_code = 'T-LAW'"),
        ("facet_without_axis", "FAC-99", "INSERT INTO taxonomy_facets (code, name) VALUES ('FAC-99', 'New')"),
        (
            "axis_without_owner",
            "AX-TOPIC",
            "UPDATE axis_registry SET owner_scope_ref = ' ' WHERE axis_code = 'AX-TOPIC'",
        ),
        (
            "axis_without_rule",
            "AX-TOPIC",
            "UPDATE axis_registry SET coverage_rule_ref = 'x' WHERE axis_code = 'AX-TOPIC'",
        ),
    ],
)
def test_a_fault_in_the_registry_is_found_and_named(db, detector, key, statement):
    db.execute(statement)
    assert found() == {detector: 1}
    assert findings(detector).get().key == key
