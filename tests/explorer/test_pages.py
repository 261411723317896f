import pytest
from django.db import IntegrityError, connection
from django.test.utils import CaptureQueriesContext

from governance.core import sql
from governance.explorer import links
from tests.explorer.support import allow, contain, label, nodes, over, register, register_examples, set_limits
from tests.support import factories
from tests.support.marks import both_locales

NUMBERS = """
    CREATE VIEW src AS SELECT n AS code, n AS sort, 2 AS count_value, mod(n, 3) AS third FROM generate_series(1, 120) n
"""


@pytest.fixture
def get(auditor, client_for):
    client = client_for(auditor)

    def page(*codes, status=200, url=None, **query):
        reply = client.get(url or links.url(*codes, **query))
        assert reply.status_code == status
        return reply

    return page


def shown(reply):
    return [(row.node.node_code if row.node else row.heading, row.depth) for row in reply.context["rows"]]


def test_the_render_kind_chooses_the_layout(get):
    roots = [("T-LAW", 0), ("T-OPS", 0), ("T-BACKUP", 1), ("T-ORCH", 1), ("T-SEC", 0)]
    assert shown(get("AX-TOPIC")) == [*roots[:3], ("T-RESTORE", 2), *roots[3:]]
    factories.set_axis(ui_render_kind="grouped_list")
    assert shown(get("AX-TOPIC")) == roots
    factories.set_axis(ui_render_kind="leaf_list")
    assert shown(get("AX-TOPIC")) == [("T-LAW", 0), ("T-ORCH", 0), ("T-RESTORE", 0), ("T-SEC", 0)]


def test_a_grouped_list_is_headed_by_its_group_column(get):
    allow("workflows")
    register(
        "AX-X",
        node_source="workflows",
        ui_render_kind="grouped_list",
        node_filter={"map": {"group": "trigger_kind", "parent": None}},
    )
    assert [code for code, _depth in shown(get("AX-X"))] == ["event", "WF-2", "manual", "WF-1"]


def test_a_cross_table_has_totals_only_if_its_counts_add_up(get):
    register_examples()
    reply = get("AX-PXT")
    assert [[cell.count_value for cell in line.cells] for line in reply.context["table"].lines] == [[0, 1], [1, 0]]
    assert "Total" not in reply.text
    factories.set_axis("AX-PXT", count_semantics="ADDITIVE")
    table = get("AX-PXT").context["table"]
    assert (table.totals, table.total) == ([1, 1], 2)


def test_a_cross_table_groups_rows_beyond_the_ceiling(get):
    sql.execute("UPDATE rp_grouping_policy SET threshold = 4")
    register("AX-X", derived_from=["AX-TOPIC", "AX-FAC-01"])
    assert len(get("AX-X").context["table"].lines) == 4
    assert [line.heading.node_code for line in get("AX-X", group="2").context["table"].lines] == ["T-BACKUP", "T-OPS"]


@pytest.mark.parametrize(
    ("semantics", "sums"), [("ADDITIVE", [100, 100, 40]), ("MIXED", [None] * 3), (None, [None] * 3)]
)
def test_nodes_beyond_the_ceiling_are_grouped_and_summed_only_if_additive(get, semantics, sums):
    over(NUMBERS, count_semantics=semantics)
    groups = get("AX-X").context["groups"]
    assert [group.label for group, _sum in groups] == ["1 – 50", "51 – 100", "101 – 120"]
    assert [total for _group, total in groups] == sums
    last = get("AX-X", group="3")
    assert (len(shown(last)), last.context["total"]) == (20, sums[-1])


def test_the_policys_dimension_names_the_groups(get):
    over(NUMBERS)
    sql.execute("UPDATE rp_grouping_policy SET grouping_dimension = 'third'")
    assert [(g.label, len(g.members)) for g, _sum in get("AX-X").context["groups"]] == [("0", 40), ("1", 40), ("2", 40)]


def test_without_a_policy_table_a_long_list_is_paged_with_a_notice(get):
    over(NUMBERS)
    sql.execute("DROP TABLE rp_grouping_policy")
    first = get("AX-X")
    assert "Long lists are paged, not grouped" in first.text
    assert shown(get(url=links.url("AX-X") + first.context["node_page"].next))[0] == ("51", 0)


def test_breadcrumbs_show_every_parent_path(get):
    register_examples()
    contain((1, 2), (1, 3), (2, 4), (3, 4), (5, 4))
    paths = get("AX-CONTAINMENT", "doc.4").context["paths"]
    assert [[node.node_code for node in path] for path in paths] == [["doc.1", "doc.2"], ["doc.1", "doc.3"], ["doc.5"]]


def test_a_cycle_in_the_source_can_be_browsed(get):
    register_examples()
    contain((1, 2), (2, 3), (3, 1), (3, 3))
    assert shown(get("AX-CONTAINMENT")) == [("doc.1", 0), ("doc.2", 1), ("doc.3", 2)]
    assert len(get("AX-CONTAINMENT", "doc.2").context["paths"]) == 1


def test_the_official_view_hides_candidate_axes_topics_and_assignments(get):
    sql.execute("UPDATE taxonomy SET status = 'candidate' WHERE code = 'T-LAW'")
    factories.candidate(1, "T-SEC")
    register_examples()
    everything, official = get("AX-TOPIC"), get("AX-TOPIC", official=True)
    assert ("Pháp lý" in everything.text, "zone=candidate" in everything.text) == (True, True)
    assert ("Pháp lý" in official.text, "zone=candidate" in official.text) == (False, False)
    assert "/admin/explore/AX-TOPIC/T-SEC?official=1" in official.text
    assert "official view hides" in get("AX-TOPIC", "T-LAW", official=True).text
    assert "manual" not in get("AX-TRIGGER", official=True).text
    assert [c.axis.pk for c in get(official=True).context["checks"]] == ["AX-FAC-01", "AX-FAC-02", "AX-TOPIC"]


def test_synthetic_and_derived_drafts_carry_both_badges(get):
    register_examples()
    assert 'CANDIDATE</span> <span class="badge is-synthetic">SYNTHETIC' in get("AX-TRIGGER").text
    assert 'CANDIDATE</span> <span class="badge is-derived">DERIVED' in get("AX-PXT").text


def test_a_broken_or_slow_source_marks_only_its_own_axis(get):
    over("CREATE VIEW src AS SELECT 'a' AS code FROM pg_sleep(30)", code="AX-A")
    over("CREATE VIEW zero AS SELECT 1 / (id - id) AS code FROM taxonomy", "zero", "AX-B")
    found = {check.axis.pk: check.error.cause if check.error else check.size for check in get().context["checks"]}
    assert found == {"AX-A": "SLOW", "AX-B": "FAILED", "AX-FAC-01": 1, "AX-FAC-02": 1, "AX-TOPIC": 6}
    assert 'is-error" role="status">Failed: public.zero: division by zero' in get("AX-B").text


def test_the_last_level_pages_entities_by_key(get):
    label("T-SEC", 1, 120)
    seen, url = [], links.url("AX-TOPIC", "T-SEC")
    query = "?"
    while query:
        page = get(url=url + query).context["members"].page
        seen += [entity.code for entity in page.rows]
        sql.execute("DELETE FROM entity_labels WHERE entity_code = %s", [page.rows[0].code])
        query = page.next
    assert seen == [f"E-{number}" for number in range(1, 121)]


def test_a_cell_of_two_topics_lists_the_entities_with_both(get):
    label("T-SEC", 1, 4)
    label("LBL-DATA", 3, 9)
    register("AX-X", derived_from=["AX-TOPIC", "AX-FAC-01"])
    assert [e.code for e in get("AX-X", "T-SEC × LBL-DATA").context["members"].page.rows] == ["E-3", "E-4"]


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        ("(node text) RETURNS jsonb AS $$ SELECT jsonb_build_object('seen_as', '<b>' || node) $$", "&lt;b&gt;T-SEC"),
        ("(axis text, node text) RETURNS text AS $$ SELECT axis || '+' || node $$", "AX-TOPIC+T-SEC"),
        ("(node text) RETURNS TABLE (entity_code text) AS $$ SELECT process_code FROM workflows $$", "WF-2"),
        ("(node text) RETURNS SETOF int AS $$ SELECT generate_series(1, 999) $$", "The resolver returns more"),
        ("(node text) RETURNS int AS $$ SELECT node::int $$", "invalid input syntax"),
        ("(node text) RETURNS text AS $$ SELECT pg_sleep(30)::text $$", "Too slow"),
    ],
)
def test_the_last_level_shows_what_the_resolver_returns_or_why_not(get, definition, expected):
    sql.execute(f"CREATE FUNCTION below{definition} LANGUAGE sql")
    factories.set_axis(substrate_resolver="below")
    assert "no admin has allowed the resolver public.below" in get("AX-TOPIC", "T-SEC").text
    allow("below", purpose="resolver")
    set_limits(time_limit_ms=1500)
    assert expected in get("AX-TOPIC", "T-SEC").text


def test_any_code_has_a_page_and_stays_text(get):
    codes = ["a/b", "..", "x\ny", "<script>", "50% ?#", "đ "]
    sql.execute("CREATE TABLE src AS SELECT unnest(%s::text[]) AS code", [codes])
    allow("src")
    register("AX/<i>", node_source="src")
    assert "<script><" not in get("AX/<i>").text
    assert "<i>" not in get().text
    for code in codes:
        assert get("AX/<i>", code).context["node"].node_code == code


def test_a_route_prefix_inside_the_explorer_is_served(get):
    factories.set_axis(route_prefix="/admin/explore/by/topic/")
    assert get(url=nodes("AX-TOPIC")["T-OPS"]["next_route"]).context["node"].label == "Operations"


@both_locales
def test_nodes_are_found_without_accents(get):
    assert shown(get("AX-TOPIC", q="dieu phoi")) == [("T-ORCH", 0)]


def test_bad_addresses_give_no_error_page(get):
    get("AX-NONE", status=404)
    get("AX-TOPIC", "T-NONE", status=404)
    get(url="/admin/explore/?axis=%00", status=400)
    get("AX-TOPIC", "T-OPS", group="9" * 5000 + "..", after="!", past="?", columns="-1")


def test_no_json_in_a_row_takes_a_page_down(get):
    insert = "INSERT INTO axis_registry (axis_code, node_source, node_filter, derived_from) VALUES (%s, %s, %s, %s)"
    for value in ("[" * 3000 + "]" * 3000, "1e5000", '{"id": 1' + "0" * 400 + ".5}"):
        with pytest.raises(IntegrityError, match="nested too deeply, or has too large a number"):
            sql.execute(insert, ["AX-X", "taxonomy", value, None])
    for number, value in enumerate(["7", "[{}, null]", '"text"', '{"map": {"code": [1]}}']):
        for source in ("taxonomy", None):
            sql.execute(insert, [f"AX-{number}-{source}", source, value, value])
            assert get(f"AX-{number}-{source}").context["reading"].error
    assert len(get().context["checks"]) == 11
    get(url="/admin/explorer/sources/")


def test_queries_do_not_grow_with_nodes_or_entities(get):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            get("AX-FAC-02")
            get("AX-FAC-02", "LBL-RULE")
        return len(captured)

    queries()
    few = queries()
    sql.execute("INSERT INTO taxonomy (code, name, facet_id) SELECT 'N' || n, 'n', 2 FROM generate_series(1, 40) n")
    label("LBL-RULE", 1, 200)
    assert queries() == few


@pytest.mark.parametrize(
    ("language", "names"), [("en", ["Law", "Operations", "Security"]), ("vi", ["Bảo mật", "Pháp lý", "Vận hành"])]
)
@both_locales
def test_topics_are_named_and_sorted_in_the_readers_language(auditor, client_for, language, names):
    reply = client_for(auditor).get(links.url("AX-TOPIC"), headers={"Accept-Language": language})
    assert [row.node.label for row in reply.context["rows"] if row.depth == 0] == names
