import itertools

import psycopg
import pytest

from governance.core import sql
from governance.host.selectors import catalog
from governance.registry.choices import Lifecycle, Status
from governance.registry.models import Axis
from tests.registry.support import axis
from tests.support.marks import both_hosts

REQUIRED = """axis_code axis_family axis_kind owner_scope_ref scope node_kind relation_store assignment_store
coverage_rule_ref issue_path_ref lifecycle_status cardinality max_labels_per_entity created_by created_at status"""
OPTIONAL = """axis_name vocabulary_source grouping_policy_ref projection_view domain node_source node_filter
relation_source root_rule child_rule lifecycle_field owner_governance_ref substrate_resolver pivots_ref approval_ref
notes source_kind governance_class route_prefix count_semantics reliability_source child_grouping_policy_ref
ui_render_kind derived_from"""
VOCABULARIES = {
    "axis_family": "structural label semantic pivot system",
    "axis_kind": "deterministic uncertain system",
    "scope": "global domain-local object-local",
    "node_kind": "taxonomy_node information_unit born_entity",
    "relation_store": "iu_relation universal_edges taxonomy_parent entity_relations none",
    "assignment_store": "entity_labels iu_metadata_tag axis_assignment iu_parent_ref intrinsic",
    "lifecycle_status": "birth register active deprecate retire",
    "cardinality": "single multiple",
    "source_kind": "DB_VIEW DB_FN DB_TABLE HOST_ADAPTER SYNTHETIC_DERIVED CROSS_PRODUCT",
    "governance_class": "OFFICIAL CANDIDATE SYNTHETIC DERIVED",
    "count_semantics": "ADDITIVE NON_ADDITIVE PARTIAL MIXED",
    "ui_render_kind": "tree grouped_list leaf_list derived_cross",
}
AGREEING = {
    "birth": {"CANDIDATE", "PROVISIONAL"},
    "register": {"CANDIDATE", "PROVISIONAL"},
    "active": {"ACTIVE"},
    "deprecate": {"DEPRECATED"},
    "retire": {"RETIRED"},
}


def insert(connection, code="AX-X", **values):
    values = {"axis_code": code, **values}
    slots = ", ".join(["%s"] * len(values))
    connection.execute(f"INSERT INTO axis_registry ({', '.join(values)}) VALUES ({slots})", list(values.values()))
    return axis(code)


@both_hosts
def test_the_registry_has_every_column_check_and_index(db):
    types = catalog.columns("axis_registry")
    not_null = sql.column("SELECT attname FROM pg_attribute WHERE attrelid = 'axis_registry'::regclass AND attnotnull")
    assert set(types) >= {*REQUIRED.split(), *OPTIONAL.split(), *(field.column for field in Axis._meta.fields)}
    assert set(not_null) >= set(REQUIRED.split())
    assert types["node_filter"] == types["derived_from"] == "jsonb"
    for column, values in VOCABULARIES.items():
        assert {value for value, _label in Axis._meta.get_field(column).choices} == set(values.split())
        assert all(catalog.accepts("axis_registry", column, value) for value in values.split())
        assert not catalog.accepts("axis_registry", column, "other")
    assert not catalog.accepts("axis_registry", "max_labels_per_entity", -1)
    assert not catalog.accepts("axis_registry", "required_reviewers", 0)
    indexes = sql.column("SELECT indexdef FROM pg_indexes WHERE tablename = 'axis_registry'")
    assert {"(axis_family, axis_kind)", "(lifecycle_status)"} <= {text[text.index("(") :] for text in indexes}
    assert any("UNIQUE" in text and text.endswith("(axis_code)") for text in indexes)


@both_hosts
def test_an_insert_may_name_either_set_of_columns(outsider):
    storage = insert(
        outsider,
        "AX-A",
        axis_name="A",
        axis_family="semantic",
        axis_kind="uncertain",
        owner_scope_ref="GOV-COUNCIL",
        node_kind="taxonomy_node",
        relation_store="none",
        assignment_store="axis_assignment",
        coverage_rule_ref="default",
        issue_path_ref="axis",
        created_by="planner",
    )
    binding = insert(outsider, "AX-B", node_source="workflows", child_rule="steps", status="PROVISIONAL")
    assert (storage.lifecycle_status, storage.status, storage.scope) == ("register", "CANDIDATE", "global")
    assert (storage.cardinality, storage.max_labels_per_entity, storage.created_by) == ("multiple", 0, "planner")
    assert (binding.lifecycle_status, binding.status) == ("register", "PROVISIONAL")
    assert (binding.axis_name, binding.created_by) == ("AX-B", "registry_writer")
    assert binding.history.get().history_actor == "registry_writer"


@both_hosts
def test_the_two_statuses_never_disagree(db):
    with db.connect() as console:
        insert(console)
        writes = [
            *({"lifecycle_status": value} for value in Lifecycle.values),
            *({"status": value} for value in Status.values),
            *({"lifecycle_status": a, "status": b} for a, b in itertools.product(Lifecycle.values, Status.values)),
        ]
        for start, values in itertools.product(AGREEING, writes):
            reset = "UPDATE axis_registry SET lifecycle_status = %s, status = %s WHERE axis_code = 'AX-X'"
            console.execute(reset, [start, min(AGREEING[start])])
            changes = ", ".join(f"{name} = %({name})s" for name in values)
            try:
                stored = console.execute(
                    f"UPDATE axis_registry SET {changes} WHERE axis_code = 'AX-X' RETURNING lifecycle_status, status",
                    values,
                ).fetchone()
            except psycopg.errors.CheckViolation:
                assert values["status"] not in AGREEING[values["lifecycle_status"]]
            else:
                assert stored[1] in AGREEING[stored[0]]
                assert len(values) == 2 or set(values.values()) <= set(stored)


@both_hosts
def test_no_insert_from_outside_is_active_or_official(db, outsider):
    claims = [
        {"status": "ACTIVE"},
        {"lifecycle_status": "active"},
        {"status": "DEPRECATED"},
        {"governance_class": "OFFICIAL"},
    ]
    outsider.execute("""SET governance.event = '{"id": 1, "actor": "admin", "channel": "web"}'""")
    with db.connect() as agent, db.connect() as owner:
        agent.execute("SET ROLE governance_agent")
        for number, (connection, claim) in enumerate(itertools.product((outsider, agent, owner), claims)):
            row = insert(connection, f"AX-{number}", **claim)
            assert (row.lifecycle_status, row.status, row.governance_class) == ("register", "CANDIDATE", "CANDIDATE")


@both_hosts
def test_no_update_from_outside_makes_an_axis_active_or_official(outsider):
    insert(outsider)
    for change in (
        "status = 'ACTIVE'",
        "lifecycle_status = 'active'",
        "status = 'DEPRECATED'",
        "governance_class = 'OFFICIAL'",
    ):
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            outsider.execute(f"UPDATE axis_registry SET {change} WHERE axis_code = 'AX-X'")
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            outsider.execute(
                f"INSERT INTO axis_registry (axis_code) VALUES ('AX-X') ON CONFLICT (axis_code) DO UPDATE SET {change}"
            )
    outsider.execute("UPDATE axis_registry SET status = 'PROVISIONAL', domain = 'law' WHERE axis_code = 'AX-X'")
    assert (axis("AX-X").status, axis("AX-X").domain) == ("PROVISIONAL", "law")


def test_outside_writers_change_only_the_name_and_notes_of_an_active_axis(outsider):
    for change in ("cardinality = 'single'", "status = 'CANDIDATE'", "status = 'RETIRED'", "coverage_rule_ref = 'lax'"):
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            outsider.execute(f"UPDATE axis_registry SET {change} WHERE axis_code = 'AX-TOPIC'")
    outsider.execute("UPDATE axis_registry SET axis_name = 'Topics', notes = 'n' WHERE axis_code = 'AX-TOPIC'")
    latest = axis().history.latest("history_id")
    assert (latest.axis_name, latest.history_actor, latest.history_channel) == ("Topics", "registry_writer", "sql")


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM axis_registry",
        "TRUNCATE axis_registry CASCADE",
        "UPDATE axis_registry SET axis_code = axis_code || '2'",
    ],
)
def test_an_axis_is_never_deleted_or_renamed(db, statement):
    with db.connect() as owner, pytest.raises(psycopg.errors.RaiseException):
        owner.execute(statement)
