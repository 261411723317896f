"""The node contract as a replacement for the one that the host wrote by hand."""

import json
import re

import psycopg
import pytest
from django.core.management import CommandError

from governance.audit.models import Event
from governance.console.doctor import examine
from governance.core import sql
from tests.explorer.support import VIEW, allow, label, mark, nodes, over, register, register_examples
from tests.support import factories
from tests.support.commands import run
from tests.support.marks import with_extras
from tests.support.needs import ROOT

DROP_IN = "governance.v_rp_universal_node_ui_contract"
THEIRS = "v_rp_universal_node_ui_contract_current"


def in_host_words(axis_code):
    rows = sql.column(f"SELECT to_json(v) FROM {DROP_IN} v WHERE axis_code = %s", [axis_code])
    return {row["node_code"]: row for row in rows}


def columns(view):
    return sql.rows(
        "SELECT attname, atttypid FROM pg_attribute WHERE attrelid = %s::regclass AND attnum > 0 ORDER BY attnum",
        [view],
    )


def link(narrow, broad, kind="BROADER", status="active"):
    ends = [narrow, broad] if kind == "BROADER" else [broad, narrow]
    sql.execute(
        "INSERT INTO universal_edges (source_collection, source_id, target_collection, target_id, edge_type, status)"
        " SELECT 'taxonomy', s.id, 'taxonomy', t.id, %s, %s"
        " FROM taxonomy s, taxonomy t WHERE (s.code, t.code) = (%s, %s)",
        [kind, status, *ends],
    )


def run_the_manuals_example():
    page = (ROOT / "docs/explorer.md").read_text("utf-8")
    allow("workflows", "information_unit", "iu_relation")
    for example in re.findall(r"(?s)```sql\n(INSERT.*?)```", page):
        sql.execute(example)


def test_each_node_is_described_in_the_hosts_words(db):
    label("T-OPS", 1, 3)
    label("T-SEC", 1, 2)
    label("T-ORCH", 1, 1)
    link("T-ORCH", "T-BACKUP")
    sql.execute("UPDATE taxonomy SET status = 'candidate' WHERE code = 'T-LAW'")
    found = in_host_words("AX-TOPIC")
    words = ("count_status", "governance_status", "grouping_status", "drill_action", "warning_flags")
    assert {code: [found[code][name] for name in words] for code in ("T-OPS", "T-SEC", "T-ORCH", "T-LAW")} == {
        "T-OPS": ["OK", "TAXONOMY_BACKED", "SATISFIED", "DRILL", []],
        "T-SEC": ["OK", "TAXONOMY_BACKED", "NEEDS_GROUPING", "NEEDS_GROUPING", ["ORPHAN_TOPIC_NODE"]],
        "T-ORCH": ["OK", "TAXONOMY_BACKED", "NOT_REQUIRED", "SHOW_SUBSTRATE", ["MULTI_PARENT_DAG"]],
        "T-LAW": [
            *["OK", "UNGOVERNED_CANDIDATE", "NOT_REQUIRED", "SHOW_SUBSTRATE"],
            ["CANDIDATE_NODE", "ORPHAN_TOPIC_NODE", "NO_ASSIGNMENTS"],
        ],
    }
    assert found["T-OPS"]["child_node_codes"] == ["T-ORCH", "T-BACKUP"]
    assert (found["T-OPS"]["proof_source"], found["T-OPS"]["owner_blocker"]) == ("taxonomy", None)
    assert nodes("AX-TOPIC")["T-OPS"]["drill_action"] == "SHOW_CHILDREN"

    sql.execute("UPDATE rp_grouping_policy SET threshold = 1")
    assert in_host_words("AX-TOPIC")["T-OPS"]["drill_action"] == "DRILL_GROUPS"
    over("CREATE VIEW src AS SELECT 'a' AS code")
    unknown = in_host_words("AX-X")["a"]
    assert [unknown[name] for name in ("count_status", "grouping_status", "owner_blocker")] == [
        "NO_COUNT",
        "NO_COUNT",
        "NO_OWNER",
    ]
    sql.execute("DROP VIEW src")
    assert in_host_words("AX-X") == {}


def test_links_and_the_cells_of_a_cross_product_have_parents_and_children(db):
    link("T-LAW", "T-SEC")
    link("T-RESTORE", "T-SEC", "NARROWER")
    link("T-OPS", "T-LAW", status="deprecated")
    topics = nodes("AX-TOPIC")
    assert topics["T-RESTORE"]["parent_codes"] == ["T-BACKUP", "T-SEC"]
    assert [(topics[code]["has_children"], topics[code]["child_count"]) for code in ("T-SEC", "T-LAW")] == [
        (True, 2),
        (False, 0),
    ]
    register("AX-FLAT", node_source="taxonomy", node_filter={"facet_code": "FAC-08", "map": {"parent": None}})
    assert not any(node["has_children"] for node in nodes("AX-FLAT").values())

    register_examples()
    cells = in_host_words("AX-PXT")
    assert cells["WF-1 × event"]["child_node_codes"] == ["WF-2 × event"]
    assert nodes("AX-PXT")["WF-2 × event"]["parent_codes"] == ["WF-1 × event"]
    assert cells["WF-1 × event"]["related_axes"] == ["AX-PROCESS", "AX-TRIGGER"]
    assert in_host_words("AX-PROCESS")["WF-1"]["related_axes"] == ["AX-PXT", "AX-TRIGGER"]


def test_a_filter_matches_a_prefix_as_plain_text(db):
    jobs = "CREATE TABLE src AS SELECT unnest(ARRAY['cut.a', 'cut.b', 'cutlery', 'c%t.', 'scan.a', NULL]) AS code"
    over(jobs, node_filter={"code_starts_with": "cut."})
    assert list(nodes("AX-X")) == ["cut.a", "cut.b"]
    factories.set_axis("AX-X", node_filter={"code_starts_with": ["c%", "scan"]})
    assert set(nodes("AX-X")) == {"c%t.", "scan.a"}
    factories.set_axis("AX-X", node_filter={"code_starts_with": {"a": 1}})
    assert mark("AX-X")[0] == "INVALID"


def test_a_reader_gets_the_contract_and_nothing_else(db):
    over("CREATE VIEW src AS SELECT 'a' AS code")
    with db.connect(db.login("contract_reader", "IN ROLE governance_reader")) as reader:
        for view in (DROP_IN, VIEW):
            assert reader.execute(f"SELECT count(node_code) FROM {view}").fetchone() == (9,)
        for statement in (
            "TABLE governance.axis_assignment",
            "TABLE taxonomy",
            "SELECT governance.explorer_bind('{}')",
        ):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                reader.execute(statement)

        # Once the console has a role of its own, the views show no table that this role cannot read.
        sql.execute(sql.load("console/host_grants"))
        over("CREATE TABLE salaries AS SELECT 'a' AS code", "salaries", "AX-PAY")
        status = reader.execute(f"SELECT source_status FROM {VIEW} WHERE axis_code = 'AX-PAY'").fetchall()
        assert status == [("NO_PRIVILEGE",)]

    over(f"CREATE VIEW echo AS SELECT node_code FROM {DROP_IN}", "echo", "AX-ECHO")
    assert mark("AX-ECHO") == ("FORBIDDEN", "public.echo reads the console's own tables")


@with_extras
def test_the_hosts_view_is_compared_repointed_and_restored(db):
    assert columns(DROP_IN) == columns(THEIRS)
    assert {column["attname"] for column in columns(DROP_IN)} < {column["attname"] for column in columns(VIEW)}
    assert f"public.{THEIRS}" in [finding.subject for finding in examine() if finding.check == "node_contract"]
    assert "The node codes differ" in run("compare_contract", THEIRS)
    with pytest.raises(CommandError, match="node codes of AX-PROCESS differ"):
        run("upgrade_host", "node-contract", "--apply")

    run_the_manuals_example()
    assert set(sql.column(f"SELECT source_status FROM {VIEW}")) == {"OK"}
    compared = json.loads(run("compare_contract", THEIRS, "--json"))
    (process,) = compared["axes"]
    assert (compared["codes_agree"], process["axis_code"], process["shared"]) == (True, "AX-PROCESS", 3)
    labels = {value["node_code"]: value["host"] for value in process["values"] if value["column"] == "label"}
    assert labels["WF-001"] == "WF-001"
    assert not {"count_value", "drill_action", "grouping_status"} & {value["column"] for value in process["values"]}

    screens = db.login("host_screens")
    db.execute(f"CREATE VIEW menu AS SELECT node_code FROM {THEIRS}; GRANT SELECT ON menu, {THEIRS} TO {screens}")
    db.execute(f"COMMENT ON VIEW {THEIRS} IS 'The screens'' 100% view'")
    state = f"SELECT pg_get_viewdef('{THEIRS}'), obj_description('{THEIRS}'::regclass)"
    before = sql.rows(state)
    assert "next_route (3)" in run("upgrade_host", "node-contract")
    assert sql.rows(state) == before

    run("upgrade_host", "node-contract", "--apply")
    run("setup")
    assert "already reads" in run("upgrade_host", "node-contract", "--apply")
    with db.connect(screens) as client:
        rows = "SELECT to_json(v) FROM {} v ORDER BY axis_code, node_code"
        assert [row for (row,) in client.execute(rows.format(THEIRS))] == sql.column(rows.format(DROP_IN))
        assert ("WF-001 × manual",) in client.execute("TABLE menu").fetchall()
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            client.execute("SELECT governance.fn_rp_axis_nodes('AX-TOPIC')")

    run("upgrade_host", "node-contract", "--rollback")
    assert sql.rows(state) == before
    assert not sql.value("SELECT has_function_privilege(%s, 'governance.fn_rp_axis_nodes(text)', 'EXECUTE')", [screens])
    recorded = Event.objects.filter(subject="node-contract").order_by("pk").values_list("action", flat=True)
    assert list(recorded) == ["host.upgrade", "host.rollback"]


def test_a_host_view_of_another_shape_keeps_its_types_or_is_refused(db):
    for command in (["upgrade_host", "node-contract"], ["compare_contract", THEIRS], ["compare_contract", "a b;"]):
        with pytest.raises(CommandError, match="view"):
            run(*command)
    with pytest.raises(CommandError, match="no node contract"):
        run("compare_contract", "taxonomy")

    shape = (
        f"CREATE VIEW {THEIRS} WITH (security_barrier) AS SELECT 'AX-FAC-01'::varchar(50) AS axis_code,"
        " 'LBL-DATA' AS node_code, 0 AS child_count, '{{}}'::text[] AS warning_flags,"
        " '[]'::json AS child_node_codes, {}"
    )
    sql.execute(shape.format("1 AS colour"))
    with pytest.raises(CommandError, match="lacks: colour"):
        run("upgrade_host", "node-contract", "--apply")
    sql.execute(f"DROP VIEW {THEIRS}; " + shape.format("'' AS source_scope"))
    db.execute(run("upgrade_host", "node-contract"))
    (row,) = sql.rows(f"SELECT * FROM {THEIRS} WHERE axis_code = 'AX-FAC-01'")
    assert (row["warning_flags"], row["source_scope"]) == (["ORPHAN_TOPIC_NODE", "NO_ASSIGNMENTS"], "registered_axis")
    run("upgrade_host", "node-contract", "--rollback")
    assert sql.value("SELECT reloptions FROM pg_class WHERE oid = %s::regclass", [THEIRS]) == ["security_barrier=true"]
