import threading

from django.db import transaction

from governance.api.selectors import feed
from governance.council import services as council
from governance.review import services
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, ids, set_axis, unit


def told(items):
    return [(item["decision"], (item["assignment"] or {}).get("entity_code")) for item in items]


def test_each_decision_comes_once_whatever_the_page_size(agent, reviewer, monkeypatch):
    rows = candidates(5)
    services.approve(actor=reviewer, ids=ids(*rows[:3]))
    services.reject(actor=reviewer, ids=ids(rows[3]), reason="Off topic")
    services.retract(actor=reviewer, ids=ids(rows[0]), reason="Wrong")
    candidate(5, confidence=0.8)
    code = agent.propose({"code": "T-NEW", "name": "New"}).json()["request_code"]
    council.vote(actor=reviewer, code=code, decision="reject", rationale="Too wide")

    items = agent.all("decisions")
    assert sorted(told(items[:3])) == [("approved", unit(number)) for number in (1, 2, 3)]
    assert told(items[3:]) == [("rejected", unit(4)), ("retracted", unit(1)), ("rejected", None)]
    assert [(item["decided_by"], item["reason"]) for item in items[3:5]] == [
        ("reviewer", "Off topic"),
        ("reviewer", "Wrong"),
    ]
    assert (items[-1]["request_code"], items[-1]["request"]["target"]) == (code, "T-NEW")
    monkeypatch.setattr(feed, "LEDGER_ENTRIES", 1)
    assert agent.all("decisions", limit=1) == agent.all("decisions", limit=2) == items


def test_a_replaced_value_is_told_and_now_skips_the_past(agent, reviewer):
    set_axis(cardinality="single")
    services.approve(actor=reviewer, ids=ids(candidate(1, "T-LAW")))
    cursor = agent.get("decisions", after="now").json()["next"]
    assert agent.get("decisions", after=cursor).json() == {"items": [], "next": cursor, "has_more": False}
    services.approve(actor=reviewer, ids=ids(candidate(1, "T-SEC")), replace=True)
    items = agent.get("decisions", after=cursor).json()["items"]
    assert [(item["decision"], item["assignment"]["node_ref"]) for item in items] == [
        ("replaced", "T-LAW"),
        ("approved", "T-SEC"),
    ]


def test_a_decision_that_began_first_and_committed_last_is_not_skipped(agent, reviewer, second_reviewer):
    slow, quick = candidates(2)
    begun, read = threading.Event(), threading.Event()

    def decide_slowly():
        with transaction.atomic():
            services.approve(actor=reviewer, ids=ids(slow))
            begun.set()
            assert read.wait(30)

    def decide_and_read():
        assert begun.wait(30)
        services.approve(actor=second_reviewer, ids=ids(quick))
        page = agent.get("decisions").json()
        read.set()
        return page

    _none, page = race(decide_slowly, decide_and_read)
    assert told(page["items"]) == [("approved", unit(2))]
    assert told(agent.get("decisions", after=page["next"]).json()["items"]) == [("approved", unit(1))]
