from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from governance.audit.models import Event
from governance.core import sql
from governance.core.actors import Agent
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.explorer import selectors
from governance.explorer.errors import SourceError
from governance.explorer.services import sources
from governance.explorer.services.adapters import supply_nodes
from tests.explorer.support import allow, counts, mark, nodes, register, set_limits
from tests.support.factories import AGENT, OPERATOR

HOSTS = [
    {"node_code": "eu", "label": "Europe", "count_value": 3, "attributes": {"tier": "region"}},
    {"node_code": "db1", "parent_codes": ["eu"], "status": "candidate", "attributes": {"tier": "host"}},
]


@pytest.fixture
def adapter(db):
    register("AX-X", source_kind="HOST_ADAPTER", node_source=AGENT.name)
    return allow(AGENT.name, purpose="adapter")[0]


def supply(given=HOSTS, actor=AGENT, axis="AX-X", **options):
    return supply_nodes(actor=actor, axis_code=axis, nodes=given, **options)


def test_supplied_nodes_appear_and_replace_the_earlier_ones(adapter):
    assert mark("AX-X") == ("MISSING", "agent:indexer has not supplied any nodes yet")
    supply()
    assert counts("AX-X") == {"eu": (3, "REPORTED"), "db1": (None, "UNKNOWN")}
    assert nodes("AX-X")["eu"]["child_count"] == 1
    register("AX-TIER", derived_from=["AX-X"], node_filter={"group_by": "attributes.tier"})
    assert list(nodes("AX-TIER")) == ["host", "region"]
    supply([{"node_code": "us"}])
    assert list(nodes("AX-X")) == ["us"]


def test_a_retry_changes_nothing_and_a_late_one_is_refused(adapter):
    first = supply(replaces="")
    assert (first.changed, supply(replaces="").changed) == (True, False)
    assert list(Event.objects.filter(action="axis.supply_nodes").values_list("actor", "row_count")) == [(AGENT.name, 2)]
    supply([{"node_code": "us"}], replaces=first.digest)
    with pytest.raises(Stale):
        supply(replaces="")


def test_racing_deliveries_leave_one_of_them_whole(adapter):
    def deliver(name):
        try:
            return supply([{"node_code": f"{name}{number}"} for number in range(200)])
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        assert all(receipt.changed for receipt in pool.map(deliver, "abc"))
    assert (len(nodes("AX-X")), len({code[0] for code in nodes("AX-X")})) == (200, 1)


def test_a_faulty_delivery_names_its_fault_and_keeps_the_earlier_nodes(adapter):
    supply()
    set_limits(most_nodes=3)
    faults = [
        ([{"label": "x"}], "Node 2: node_code is missing"),
        ([{"node_code": "ok"}], "used twice"),
        (["text"], "not an object"),
        ([{"node_code": "a\0"}], "valid text"),
        ([{"node_code": "a", "label": "\ud800"}], "valid text"),
        ([{"node_code": "a", "colour": 1}], "no field 'colour'"),
        ([{"node_code": "a", "count_value": 2**63}], "whole number"),
        ([{"node_code": "a", "parent_codes": "ok"}], "must be a list"),
        ([{"node_code": "a", "parent_codes": ["b"]}], "parent b is not among"),
        ([{"node_code": "a", "parent_codes": ["b"]}, {"node_code": "b", "parent_codes": ["a"]}], "own ancestor"),
        ([{"node_code": "a", "attributes": {"x": float("nan")}}], "plain values"),
        ([{"node_code": code} for code in "abc"], "at most 3"),
    ]
    for given, fault in faults:
        with pytest.raises(Refusal, match=fault):
            supply([{"node_code": "ok"}, *given])
    assert list(nodes("AX-X")) == ["eu", "db1"]


def test_only_the_allowed_program_that_the_axis_names_supplies_it(adapter, reviewer):
    allow("agent:other", purpose="adapter")
    for actor in (Agent("agent:other"), reviewer):
        with pytest.raises(NotAllowed):
            supply(actor=actor)
    with pytest.raises(Refusal, match="outside program"):
        supply(axis="AX-TOPIC")
    supply()
    sources.withdraw_source(actor=OPERATOR, source_id=adapter.pk)
    assert mark("AX-X")[0] == "NOT_ALLOWED"
    with pytest.raises(NotAllowed):
        supply()


def test_the_selector_gives_the_views_rows_page_by_page(db):
    first = selectors.axis_nodes(axis_code="AX-TOPIC", limit=4)
    second = selectors.axis_nodes(axis_code="AX-TOPIC", limit=4, after=first.next)
    assert (len(first.nodes), len(second.nodes), second.next) == (4, 2, None)
    found = sql.column("SELECT to_json(c) FROM governance.explorer_contract c WHERE axis = 'AX-TOPIC'")
    in_view = {row["node_code"]: row for row in found}
    assert [row["node_code"] for row in first.nodes + second.nodes] == sorted(in_view)
    for row in first.nodes + second.nodes:
        assert row == {name: in_view[row["node_code"]][name] for name in row}


def test_the_selector_raises_for_an_unknown_or_marked_axis(adapter):
    with pytest.raises(selectors.UnknownAxis):
        selectors.axis_nodes(axis_code="AX-\0")
    with pytest.raises(SourceError, match="not supplied"):
        selectors.axis_nodes(axis_code="AX-X")
