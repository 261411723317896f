"""What became of a proposal, and taking one back."""

from governance.audit.models import Event
from governance.review import services
from governance.review.models import Assignment
from governance.review.services import sheets
from tests.api.support import Caller, bad_fields
from tests.intake.support import row
from tests.support.factories import AXIS, candidate, candidates, ids, set_axis, unit


def test_an_assignment_says_what_became_of_it_and_its_request_resolves(agent, reviewer):
    approved, rejected, retracted, moved, waiting = candidates(5)
    services.approve(actor=reviewer, ids=ids(approved))
    services.reject(actor=reviewer, ids=ids(rejected), reason="Too broad")
    services.approve(actor=reviewer, ids=ids(retracted))
    services.retract(actor=reviewer, ids=ids(retracted), reason="A slip")
    candidate(4, "T-LAW")
    services.change_topic(actor=reviewer, id=moved.pk, node_code="T-LAW", reason="It cites a decree")

    found = [agent.get(f"assignments/{item.pk}").json() for item in (approved, rejected, retracted, moved, waiting)]
    assert [(item["state"], item["reason"], item["right_topic"], item["changed_by"]) for item in found] == [
        ("approved", None, None, "reviewer"),
        ("rejected", "Too broad", None, "reviewer"),
        ("retracted", "A slip", None, "reviewer"),
        ("rejected", "It cites a decree", "T-LAW", "reviewer"),
        ("candidate", None, None, None),
    ]
    requests = [agent.get(f"requests/{item['request_code']}").json() for item in found[:3]]
    assert [(item["kind"], item["state"], item["axis_code"]) for item in requests] == [
        ("assignment_approve", "applied", AXIS),
        ("assignment_reject", "rejected", AXIS),
        ("assignment_retract", "applied", AXIS),
    ]
    assert requests[1]["votes"][0]["rationale"] == "Too broad"

    assert agent.all("assignments", state="rejected", entity=unit(2)) == [found[1]]
    assert [len(agent.all("assignments", state=state)) for state in ("candidate", "rejected", "retracted")] == [2, 2, 1]
    assert agent.get("assignments/00000000-0000-4000-8000-000000000000").status_code == 404
    (rates,) = agent.get("me/approval-rates").json()["axes"]
    assert rates["seen"] == {"approved": 2, "rejected": 2, "retracted": 1, "rate": 0.5}
    assert [(band["confidence_from"], band["rate"]) for band in rates["bands"]] == [(0.9, 0.5)]
    assert Caller("agent:other").get("me/approval-rates").json() == {"axes": []}


def test_approval_rates_count_what_a_reviewer_saw_on_a_card_or_a_sheet(agent, reviewer):
    on_a_card, *on_a_sheet = candidates(4)
    services.approve(actor=reviewer, ids=ids(on_a_card))
    sheets.commit(actor=reviewer, marks=[sheets.Mark(item.pk, item.revision, "reject") for item in on_a_sheet])
    (rates,) = agent.get("me/approval-rates").json()["axes"]
    assert rates["seen"] == {"approved": 1, "rejected": 3, "retracted": 0, "rate": 0.25}
    assert [band["rate"] for band in rates["bands"]] == [0.25]


def test_the_feed_filters_by_proposer_and_axis_without_skipping(agent, reviewer):
    other = Caller("agent:other")
    agent.submit(row(1), row(3), row(5))
    other.submit(row(2), row(4))
    services.approve(actor=reviewer, ids=Assignment.objects.values_list("pk", flat=True))
    other.send(f"requests/{other.propose({'code': 'T-NEW', 'name': 'New'}).json()['request_code']}/withdraw", {})

    own = agent.all("decisions", proposer="agent:indexer", axis=AXIS, limit=1)
    assert sorted(item["assignment"]["entity_code"] for item in own) == [unit(1), unit(3), unit(5)]
    theirs = agent.all("decisions", proposer="agent:other", limit=2)
    assert [item["decision"] for item in theirs] == ["approved", "approved", "withdrawn"]
    assert agent.all("decisions", axis="AX-OTHER") == []


def test_an_agent_withdraws_only_its_own_untouched_proposals(reviewer, admin):
    agent, other = Caller(actor=admin), Caller("agent:other", actor=admin)
    mine, decided, voted = (item["id"] for item in agent.submit(row(1), row(2), row(3)).json()["results"])
    services.approve(actor=reviewer, ids=[decided])
    set_axis(required_reviewers=2)
    services.approve(actor=reviewer, ids=[voted])

    assert other.send(f"assignments/{mine}/withdraw", {}).status_code == 403
    assert {agent.send(f"assignments/{key}/withdraw", {}).status_code for key in (decided, voted)} == {409}
    for body in ({"reason": "Wrong model"}, ""):
        withdrawn = agent.send(f"assignments/{mine}/withdraw", body).json()
        assert (withdrawn["state"], withdrawn["reason"], withdrawn["superseded_by"]) == (
            "superseded",
            "Wrong model",
            None,
        )
    assert Event.objects.filter(action="assignment.withdraw").get().actor == "agent:indexer"
    assert agent.submit(row(1)).json()["added"] == 1

    code = agent.propose({"code": "T-NEW", "name": "New"}).json()["request_code"]
    assert other.send(f"requests/{code}/withdraw", {}).status_code == 403
    assert agent.send(f"requests/{code}/withdraw", {"reason": "It exists"}).json()["state"] == "withdrawn"
    assert agent.send(f"requests/{code}/withdraw", {}).status_code == 409


def test_a_batch_can_keep_its_good_rows_and_report_the_bad_ones(agent):
    rows = [row(1, confidence=7), row(2), row(3, "T-NONE"), "text", row(4, zone="approved"), row(5, provenance=None)]
    assert bad_fields(agent.submit(*rows)) == ["candidates[0].confidence", "candidates[3]", "candidates[4].zone"]
    assert bad_fields(agent.submit(*rows, keep_good_rows=True, axis_code="AX-NONE")) == ["axis_code"]
    assert agent.submit(*rows, keep_good_rows=True, dry_run=True).json()["added"] == 1
    assert not Assignment.objects.exists()

    reply = agent.submit(*rows, keep_good_rows=True).json()
    assert (reply["added"], reply["quarantined"], reply["invalid"]) == (1, 1, 4)
    assert [[error["field"] for error in item["errors"]] or item["outcome"] for item in reply["results"]] == [
        ["candidates[0].confidence"],
        "added",
        ["candidates[2].node_ref"],
        ["candidates[3]"],
        ["candidates[4].zone"],
        "quarantined",
    ]
    assert Assignment.objects.get(pk=reply["results"][1]["id"]).entity_code == unit(2)
    assert agent.submit(rows[0], rows[2], keep_good_rows=True).json()["invalid"] == 2
