from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from governance.core import sql
from governance.review import services
from tests.api.support import bad_fields
from tests.explorer.support import label as give_labels
from tests.support.factories import AXIS, candidates, ids, unit
from tests.support.marks import both_hosts


def test_axes_are_filtered_and_paged(agent):
    assert [axis["axis_code"] for axis in agent.all("axes", limit=1)] == ["AX-FAC-01", "AX-FAC-02", AXIS]
    assert agent.all("axes", kind="uncertain") == [agent.get(f"axes/{AXIS}").json()]
    assert agent.get(f"axes/{AXIS}").json()["confidence_threshold"] == 0.7
    assert agent.get("axes/AX-NO").status_code == agent.get("axes/AX-NO/nodes").status_code == 404


def test_a_candidate_topic_is_marked_and_can_be_left_out(agent):
    agent.propose({"code": "T-DRILL", "name": "Diễn tập"})
    assert [node["node_code"] for node in agent.all(f"axes/{AXIS}/nodes") if node["is_candidate"]] == ["T-DRILL"]
    assert len(agent.all(f"axes/{AXIS}/nodes", official=True, limit=4)) == 6


def test_a_node_has_the_fields_of_the_hosts_contract_in_the_hosts_words(agent):
    give_labels("T-OPS", 1, 3)
    nodes = {node["node_code"]: node for node in agent.all(f"axes/{AXIS}/nodes")}
    view = "governance.v_rp_universal_node_ui_contract"
    rows = sql.column(f"SELECT to_json(v) FROM {view} v WHERE axis_code = %s", [AXIS])
    assert [len(row) for row in rows] == [19] * 6
    for row in rows:
        assert {name: nodes[row["node_code"]][name] for name in row} == row
    assert (nodes["T-OPS"]["drill_action"], nodes["T-OPS"]["child_node_codes"]) == ("DRILL", ["T-ORCH", "T-BACKUP"])


def test_labels_are_only_what_was_approved(agent, reviewer):
    services.approve(actor=reviewer, ids=ids(*candidates(4)[:3]))
    assert [label["entity_code"] for label in agent.all("labels", axis=AXIS, limit=2)] == [unit(1), unit(2), unit(3)]
    assert [label["node_ref"] for label in agent.all("labels", entity="WF-1")] == ["LBL-RULE"]
    states = [row["state"] for row in agent.all("assignments", proposer="agent:indexer", limit=3)]
    assert sorted(states) == ["approved", "approved", "approved", "candidate"]


def test_queries_do_not_grow_with_a_pages_rows(agent, reviewer):
    services.approve(actor=reviewer, ids=ids(*candidates(20)))
    for path, query in (("labels", {"axis": AXIS}), ("assignments", {}), ("decisions", {})):
        with CaptureQueriesContext(connection) as few:
            agent.get(path, limit=1, **query)
        count = len(few)
        with CaptureQueriesContext(connection) as many:
            assert len(agent.get(path, limit=20, **query).json()["items"]) == 20
        assert len(many) == count > 0


def test_a_bad_parameter_is_named_and_never_ignored(agent):
    for path, name, value in (
        ("labels", "axes", AXIS),
        ("labels", "axis", "AX-NO"),
        ("labels", "topic", "\0"),
        ("labels", "entity", ""),
        ("labels", "after", "junk"),
        ("labels", "limit", 10**30),
        ("assignments", "confidence_min", "2"),
        ("decisions", "after", "1-2-3"),
        ("decisions", "after", "999-0-0"),
    ):
        assert bad_fields(agent.get(path, **{name: value})) == [name]
    assert agent.get("nothing").json()["detail"].startswith("There is no such endpoint")


def test_an_address_resolves_to_its_entity(agent):
    found = agent.get("addresses", address="doc.7").json()
    assert [(match["entity_code"], match["through_alias"]) for match in found["matches"]] == [(unit(7), False)]
    assert agent.get("addresses", address="doc.none", at="0001-01-01T00:00:00+14:00").json()["matches"] == []


@both_hosts
def test_every_list_reads_on_a_real_host(agent):
    for path in ("axes", f"axes/{AXIS}/nodes", "labels"):
        assert agent.get(path).json()["items"], path
    assert agent.get("addresses", address="cat.doc.00000").json()["matches"]


def test_the_reference_is_served_without_a_token_or_another_host(visit, site):
    page = visit(None, "/api/v1/")
    page.get_by_text("/api/v1/candidates").click()
    assert page.get_by_text("candidates[].entity_code").is_visible()
    loaded = page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert loaded
    assert all(address.startswith(site) for address in loaded)
    assert "script-src 'self'" in Client().get("/api/v1/docs")["Content-Security-Policy"]
