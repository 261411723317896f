import pytest

from governance.core import sql
from tests.explorer.support import (
    allow,
    contain,
    counts,
    label,
    mark,
    nodes,
    over,
    register,
    register_examples,
    set_limits,
)
from tests.support.marks import both_hosts

COLOURS = (
    "CREATE VIEW src (id, title, up, size, kind, extra) AS VALUES"
    " ('red', 'Red', NULL, 3, 'warm', '{\"tone\": \"loud\"}'::jsonb), ('rose', 'Rose', 'red', NULL, 'warm', '{}'),"
    " ('blue', 'Blue', 'red', 0, NULL, '{}'), ('o''x', 'Ox', 'gone', 1, 'dull', '{}')"
)


def test_a_view_is_mapped_by_its_filter_and_an_unknown_count_is_not_zero(db):
    over(COLOURS, source_kind="DB_VIEW", node_filter={"map": {"parent": "up", "count": "size"}})
    assert {code: row["parent_codes"] for code, row in nodes("AX-X").items()} == {
        "blue": ["red"],
        "o'x": [],
        "red": [],
        "rose": ["red"],
    }
    assert [counts("AX-X")[code] for code in ("blue", "rose")] == [(0, "REPORTED"), (None, "UNKNOWN")]


def test_filters_choose_rows(db):
    over(COLOURS)
    cases = [
        ({"kind": "warm"}, {"red", "rose"}),
        ({"id": "o'x"}, {"o'x"}),
        ({"id": "x' OR true --"}, set()),
        ({"size_in": [0, 3]}, {"red", "blue"}),
        ({"size_in": []}, set()),
        ({"kind_not_in": ["warm"]}, {"blue", "o'x"}),
        ({"kind": None}, {"blue"}),
        ({"size_is_null": False, "kind": "warm"}, {"red"}),
        ({"extra.tone": "loud"}, {"red"}),
    ]
    for number, (node_filter, expected) in enumerate(cases):
        register(f"AX-{number}", node_source="src", node_filter=node_filter)
        assert set(nodes(f"AX-{number}")) == expected, node_filter


def test_a_faulty_row_marks_its_axis_with_the_cause(db):
    over(COLOURS)
    cases = [
        ({"node_filter": "size > 1"}, "INVALID", "must be a JSON object"),
        ({"node_filter": {"1=1) --": 1}}, "INVALID", 'no column "1=1) --"'),
        ({"node_filter": {"size_in": 3}}, "INVALID", "a list of plain values"),
        ({"node_filter": {"size": {"gt": 1}}}, "INVALID", "one plain value"),
        ({"node_filter": {"size": "many"}}, "FAILED", "many"),
        ({"node_filter": {"map": {"label": "pg_sleep(9)"}}}, "INVALID", "no column"),
        ({"node_filter": {"map": {"colour": "id"}}}, "INVALID", 'no setting "colour"'),
        ({"node_filter": {"edges": {"parent": "up"}}}, "INVALID", "relation_source"),
        ({"node_source": "src; DROP TABLE taxonomy"}, "INVALID", "is not the name"),
        ({"node_source": "workflows"}, "NOT_ALLOWED", "public.workflows"),
        ({"node_source": None}, "INVALID", "node_source is empty"),
        ({"source_kind": "DB_FN"}, "MISSING", "no source function"),
        ({"source_kind": "CROSS_PRODUCT", "derived_from": ["AX-X"]}, "INVALID", "two axes"),
        ({"source_kind": "CROSS_PRODUCT", "derived_from": ["AX-X", "AX-NONE"]}, "MISSING", "AX-NONE"),
        ({"source_kind": "SYNTHETIC_DERIVED", "derived_from": ["AX-X"]}, "INVALID", "group_by"),
    ]
    for number, (columns, status, cause) in enumerate(cases):
        register(f"AX-{number}", **{"node_source": "src"} | columns)
        found = mark(f"AX-{number}")
        assert (found[0], cause in found[1]) == (status, True), found
    assert len(nodes("AX-X")) == 4


def test_awkward_names_are_quoted(db):
    over(
        'CREATE TABLE "Odd %s ""t" AS SELECT 1 AS "the %I code"',
        '"Odd %s ""t"',
        node_filter={"map": {"code": "the %I code"}},
    )
    assert list(nodes("AX-X")) == ["1"]


def test_a_function_may_take_the_axis_code(db):
    over(
        "CREATE FUNCTION src(axis text) RETURNS TABLE (node_code text, label text, parent_codes text[])"
        " LANGUAGE sql AS $$ SELECT process_code, axis, '{WF-1}'::text[] FROM workflows $$",
        source_kind="DB_FN",
    )
    assert [(row["label"], row["parent_codes"]) for row in nodes("AX-X").values()] == [("AX-X", []), ("AX-X", ["WF-1"])]


def test_a_source_with_too_many_rows_is_marked_rather_than_cut_short(db):
    set_limits(most_nodes=100)
    over("CREATE VIEW src AS SELECT generate_series(1, 1000000000) AS code")
    assert mark("AX-X") == ("TOO_LARGE", "public.src gives more than 100 rows")


@both_hosts
def test_the_example_axes_work_on_a_real_host(db):
    register_examples()
    assert nodes("AX-PROCESS")["WF-001"]["child_count"] == 1
    assert counts("AX-TRIGGER") == dict.fromkeys(["event", "manual", "schedule"], (1, "EXACT"))
    cells = nodes("AX-PXT")
    assert len(cells) == 9
    assert {code for code, row in cells.items() if row["count_value"]} == {
        "WF-001 × manual",
        "WF-002 × event",
        "WF-003 × schedule",
    }
    assert {row["source_scope"] for row in cells.values()} == {"synthetic_axis"}
    units = nodes("AX-CONTAINMENT")
    assert len(units) == 5
    assert units["D38-DIEU35-S4"]["parent_codes"] == ["D38-DIEU35-S2", "D38-DIEU35-S3"]
    assert units["D38-DIEU35-S4"]["label"] == "Điều 35, mục 4"


def test_a_relation_source_must_be_allowed_too(db):
    register_examples()
    contain((1, 2))
    sql.execute("UPDATE governance.explorer_allowedsource SET is_allowed = false WHERE name = 'public.iu_relation'")
    assert mark("AX-CONTAINMENT") == ("NOT_ALLOWED", "no admin has allowed the source public.iu_relation")


def test_axes_that_derive_from_each_other_are_marked(db):
    register("AX-A", derived_from=["AX-B", "AX-TOPIC"])
    register("AX-B", derived_from=["AX-A", "AX-TOPIC"])
    assert mark("AX-A") == ("INVALID", "derived_from goes round in a circle: AX-A > AX-B > AX-A")


@pytest.mark.parametrize("sides", [["AX-X", "AX-FAC-02"], ["AX-FAC-02", "AX-X"]])
def test_rows_are_crossed_with_topics_through_their_labels(db, sides):
    allow("workflows")
    register("AX-X", node_source="workflows")
    register("AX-CROSS", derived_from=sides)
    sql.execute("DELETE FROM entity_labels WHERE entity_code = 'WF-2'")
    assert list(counts("AX-CROSS").values()) == [(1, "EXACT"), (0, "EXACT")]


def test_two_facets_are_crossed_up_to_the_count_bound(db):
    label("LBL-DATA", 1, 30)
    label("T-SEC", 1, 40)
    label("T-LAW", 26, 60)
    register("AX-X", derived_from=["AX-TOPIC", "AX-FAC-01"])
    cells = ["T-SEC × LBL-DATA", "T-LAW × LBL-DATA", "T-OPS × LBL-DATA"]
    assert [counts("AX-X")[cell] for cell in cells] == [(30, "EXACT"), (5, "EXACT"), (0, "EXACT")]
    set_limits(count_bound=9)
    assert [counts("AX-X")[cell] for cell in cells] == [(10, "AT_LEAST"), (None, "UNKNOWN"), (None, "UNKNOWN")]


def test_a_cross_of_nodes_without_entities_has_unknown_counts(db):
    over(COLOURS)
    register("AX-CROSS", derived_from=["AX-X", "AX-FAC-01"])
    assert set(counts("AX-CROSS").values()) == {(None, "UNKNOWN")}


def test_a_derived_axis_groups_and_crosses_nodes_without_entities(db):
    over(COLOURS)
    register("AX-KIND", derived_from=["AX-X"], node_filter={"group_by": "kind", "labels": {"warm": "Warm colours"}})
    register("AX-CROSS", derived_from=["AX-X", "AX-KIND"])
    assert [(row["label"], row["count_value"]) for row in nodes("AX-KIND").values()] == [
        ("dull", 1),
        ("Warm colours", 2),
    ]
    assert [counts("AX-CROSS")[cell][0] for cell in ("red × warm", "red × dull")] == [1, 0]
