import re
from pathlib import Path

import pytest

from governance import explorer
from governance.core import sql
from tests.explorer.support import VIEW, allow, counts, mark, nodes, over, register
from tests.support import factories
from tests.support.marks import both_hosts


def test_a_projected_axis_gives_its_topics_with_parents_routes_and_counts(db):
    topics = nodes("AX-TOPIC")
    assert list(topics) == ["T-SEC", "T-ORCH", "T-RESTORE", "T-LAW", "T-BACKUP", "T-OPS"]
    expected = {
        "label": "Sao lưu",
        "parent_codes": ["T-OPS"],
        "has_children": True,
        "child_count": 1,
        "grouping_status": "UNGROUPED",
        "drill_action": "SHOW_CHILDREN",
        "next_route": "/admin/explore/AX-TOPIC/T-BACKUP",
        "governance_class": "OFFICIAL",
        "count_semantics": "NON_ADDITIVE",
        "source_scope": "registered_axis",
    }
    assert expected.items() <= topics["T-BACKUP"].items()
    assert counts("AX-FAC-02") == {"LBL-RULE": (2, "EXACT")}


def test_the_function_and_the_base_view_give_the_same_nodes(db):
    base = sql.rows("SELECT * FROM governance.v_rp_universal_node_base WHERE axis_code = 'AX-TOPIC'")
    assert len(base) == 6
    assert base == sql.rows("SELECT * FROM governance.fn_rp_axis_nodes('AX-TOPIC')")


def test_a_retired_axis_has_no_nodes(db):
    factories.set_axis("AX-FAC-01", lifecycle_status="retire")
    assert set(sql.column(f"SELECT axis_code FROM {VIEW}")) == {"AX-FAC-02", "AX-TOPIC"}


def test_a_row_with_only_a_vocabulary_gives_that_facets_topics(db):
    register("AX-X", vocabulary_source="taxonomy:FAC-01")
    assert list(nodes("AX-X")) == ["LBL-DATA"]


def test_routes_come_from_the_row_or_else_from_the_settings(db):
    over("CREATE VIEW src AS SELECT 'a/đ ?' AS code", route_prefix="/pivot/node/")
    assert nodes("AX-X")["a/đ ?"]["next_route"] == "/pivot/node/a%2F%C4%91%20%3F"
    sql.execute("UPDATE governance.explorer_settings SET route_prefix = '/kb/{axis}/n'")
    assert nodes("AX-TOPIC")["T-OPS"]["next_route"] == "/kb/AX-TOPIC/n/T-OPS"


@pytest.mark.parametrize(("threshold", "status"), [(2, "UNGROUPED"), (1, "GROUPED")])
def test_strictly_more_children_than_the_named_policy_allows_are_grouped(db, threshold, status):
    sql.execute("INSERT INTO rp_grouping_policy (scope, threshold) VALUES ('small', %s)", [threshold])
    factories.set_axis(child_grouping_policy_ref="rp_grouping_policy:small")
    assert nodes("AX-TOPIC")["T-OPS"]["grouping_status"] == status


def test_an_inactive_policy_gives_way_to_the_default_with_a_notice(db):
    sql.execute("INSERT INTO rp_grouping_policy (scope, threshold, active) VALUES ('small', 1, false)")
    factories.set_axis(child_grouping_policy_ref="small")
    row = nodes("AX-TOPIC")["T-OPS"]
    assert row["grouping_threshold"] == 50
    assert "small" in row["grouping_notice"]


def test_the_host_can_alter_and_drop_its_optional_tables(db):
    allow("workflows")
    register("AX-X", node_source="workflows")
    sql.execute("ALTER TABLE workflows ALTER title TYPE text; ALTER TABLE rp_grouping_policy ALTER threshold TYPE int8")
    assert len(nodes("AX-X")) == 2
    sql.execute("DROP TABLE workflows, rp_grouping_policy, iu_relation")
    assert mark("AX-X") == ("MISSING", "the database has no table, view or function public.workflows")
    row = nodes("AX-TOPIC")["T-OPS"]
    assert row["grouping_status"] == "NO_POLICY"
    assert "rp_grouping_policy" in row["grouping_notice"]


def test_asking_for_one_axis_runs_no_other_source(db):
    over(
        "CREATE FUNCTION src() RETURNS TABLE (code text) LANGUAGE plpgsql"
        " AS $$ BEGIN RAISE NOTICE 'ran'; RETURN QUERY SELECT 'a'; END $$"
    )
    heard = []
    with db.connect() as client:
        client.add_notice_handler(heard.append)
        client.execute(f"SELECT * FROM {VIEW} WHERE axis_code = 'AX-TOPIC'")
        assert not heard
        client.execute(f"SELECT * FROM {VIEW}")
        assert len(heard) == 1


def test_a_reliability_source_adds_its_verdict_to_each_node(db):
    sql.execute(
        "CREATE VIEW lanes (axis_code, node_code, reliability_label)"
        " AS VALUES ('L1', 'T-OPS', 'audited'), ('L2', 'T-SEC', 'other lane')"
    )
    factories.set_axis(reliability_source="lanes:L1")
    assert "no admin has allowed" in nodes("AX-TOPIC")["T-OPS"]["reliability_note"]
    allow("lanes")
    assert [nodes("AX-TOPIC")[code]["reliability_note"] for code in ("T-OPS", "T-SEC")] == ["audited", None]


@both_hosts
def test_every_projected_axis_reads_on_a_real_host(db):
    assert len(nodes("AX-TOPIC")) == 130
    assert sql.column(f"SELECT DISTINCT source_status FROM {VIEW} WHERE axis_code <> 'AX-PROCESS'") == ["OK"]


@pytest.mark.host("strict")
def test_the_strict_hosts_own_rows_work_once_allowed(db):
    assert mark("AX-PROCESS") == ("NOT_ALLOWED", "no admin has allowed the source public.workflows")
    allow("workflows")
    process = nodes("AX-PROCESS")["WF-002"]
    assert (process["label"], process["parent_codes"]) == ("Cắt tài liệu", ["WF-001"])
    assert "no resolver function public.fn_process_node_substrate" in process["resolver_error"]

    allow("fn_topic_node_substrate", purpose="resolver")
    resolve = "SELECT r::json FROM governance.explorer_resolve('fn_topic_node_substrate', 'AX-TOPIC', %s, 5) r"
    assert sql.value(resolve, ["TOPIC-CAND:governance"])["information_unit_count"] == 2
    assert "SHOW_SUBSTRATE" in {row["drill_action"] for row in nodes("AX-TOPIC").values()}


def test_no_axis_code_or_route_is_written_in_the_code():
    files = [path for kind in ("py", "sql", "html") for path in Path(explorer.__file__).parent.rglob(f"*.{kind}")]
    assert len(files) > 10
    assert [path.name for path in files if re.search(r"\b(AX|FAC)-\w|/admin/", path.read_text("utf-8"))] == []
