import json

import pytest

from governance.api import limits
from governance.audit.models import Event
from governance.review.models import Assignment
from governance.topics.models import ProposedTopic
from tests.api.support import Caller, bad_fields
from tests.explorer.support import allow, register
from tests.intake.support import counts, jsonl, load, row
from tests.support import needs
from tests.support.factories import AXIS


def test_the_proposer_is_the_tokens_agent_and_a_retry_changes_nothing(agent):
    rows = row(1, created_by="reviewer"), row(2, provenance=None)
    assert agent.submit(*rows, dry_run=True).json()["added"] == 1
    assert not Assignment.objects.exists()
    first, second = (agent.submit(*rows).json()["results"] for _attempt in range(2))
    assert [(result["outcome"], result["quarantine_reason"]) for result in first] == [
        ("added", None),
        ("quarantined", "no_provenance"),
    ]
    assert second == [result | {"outcome": "unchanged"} for result in first]
    assert Assignment.objects.get(pk=first[0]["id"]).created_by == "agent:indexer"
    assert Event.objects.get(action="assignment.propose").channel == "api"


def test_a_proposal_is_the_same_one_by_file_and_by_api(agent):
    given = row(1, confidence=0.123456, evidence=[{"ref": "sao lu\u031bu"}])
    agent.submit(given)
    assert counts(load(jsonl(given), "a.jsonl")) == (0, 0, 0, 1)


def test_errors_name_the_row_and_the_field(agent):
    assert bad_fields(agent.submit(row(1), row(2, "T-NONE"), row(3, rule_ref=9))) == [
        "candidates[1].node_ref",
        "candidates[2].rule_ref",
    ]
    deep = json.loads("[" * 300 + "]" * 300)
    bad = {"entity_code": "a\0", "confidence": True, "evidence": deep, "provenance": {"a": "\0"}, "rule_ref": 10**30}
    assert bad_fields(agent.submit(row(1) | bad)) == [f"candidates[0].{name}" for name in bad]
    assert bad_fields(agent.submit(row(1), axis_code="AX-FAC-01")) == ["axis_code"]
    assert not Assignment.objects.exists()


def test_an_agent_cannot_claim_a_decision_or_to_be_a_person(agent):
    claims = {"assigned_by": "human", "zone": "approved", "review_decision_ref": "APR-1"}
    assert bad_fields(agent.submit(row(1, **claims))) == [f"candidates[0].{name}" for name in claims]


def test_a_body_that_is_broken_or_too_large_is_refused(agent):
    for body in ("{", '{"axis_code": "\\ud800"}', '{"a": NaN}', b"\xff", "[" * 5000):
        assert bad_fields(agent.send("candidates", body), 400) == ["body"]
    for body in ("", "[]", "null", "3"):
        assert bad_fields(agent.send("candidates", body))
    assert bad_fields(agent.submit(row(1, evidence="x" * 3_000_000)), 413) == ["body"]
    assert bad_fields(agent.submit(*[{"entity_code": "a", "node_ref": "b"}] * (limits.BATCH_ROWS + 1))) == [
        "candidates"
    ]


@pytest.mark.host("strict+archaeology")
def test_real_candidates_pass_in_one_batch(agent):
    lines = needs.shared("archaeology/candidates.jsonl").read_text("utf-8").splitlines()
    report = agent.submit(*map(json.loads, lines)).json()
    assert (report["added"], report["quarantined"], len(report["results"])) == (3417, 69, 3486)


def test_topics_are_filed_once_for_the_council(agent):
    topics = {"code": "T-DRILL", "name": "Diễn tập", "parent_code": "T-OPS"}, {"code": "T-LAW", "name": "Pháp lý"}
    first, second = (agent.propose(*topics).json() for _attempt in range(2))
    assert [result["outcome"] for result in first["results"] + second["results"]] == [
        "proposed",
        "exists",
        "waiting",
        "exists",
    ]
    assert (second["request_code"], second["results"][0]["request_code"]) == (None, first["request_code"])
    assert ProposedTopic.objects.values_list("proposer", "by_human").get() == ("agent:indexer", False)
    orphan = {"code": "T-LOST", "name": "Lost", "parent_code": "T-NONE"}
    assert bad_fields(agent.propose(topics[0], orphan)) == ["topics[1].parent_code"]
    assert bad_fields(agent.send("topics", {"axis_code": "AX-NO", "topics": [orphan], "reason": "x"})) == ["axis_code"]


def test_only_the_named_agent_supplies_an_adapters_nodes(agent):
    register("AX-HOSTS", axis_name="Hosts", source_kind="HOST_ADAPTER", node_source="agent:indexer")
    allow("agent:indexer", purpose="adapter")
    path, nodes = "axes/AX-HOSTS/nodes", [{"node_code": "rack"}, {"node_code": "db", "parent_codes": ["rack"]}]
    assert [agent.send(path, {"nodes": nodes}, "put").json()["changed"] for _attempt in range(2)] == [True, False]
    assert [(node["node_code"], node["child_count"]) for node in agent.all(path, limit=1)] == [("db", 0), ("rack", 1)]
    assert agent.send(path, {"nodes": [], "replaces": "old"}, "put").status_code == 409
    assert bad_fields(agent.send(path, {"nodes": nodes[1:]}, "put")) == ["nodes"]
    assert Caller("agent:other").send(path, {"nodes": []}, "put").status_code == 403
    assert bad_fields(agent.send(f"axes/{AXIS}/nodes", {"nodes": []}, "put")) == ["axis_code"]
