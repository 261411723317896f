"""The order of the assignment list, who decided, and ticking rows."""

import itertools

import pytest
from playwright.sync_api import expect

from governance.review.admin import AssignmentAdmin
from governance.review.services import approve, reject, retract
from tests.support.factories import candidate, candidates, ids, set_axis

LIST = "/admin/review/assignments/"
WAITING = "zone=candidate&status=active"


def listed(client, query):
    """Every page's rows, after checking that paging back gives the same pages."""
    pages = [client.get(f"{LIST}?{query}").context["page"]]
    while pages[-1].next:
        pages.append(client.get(LIST + pages[-1].next).context["page"])
    for earlier, later in itertools.pairwise(pages):
        assert client.get(LIST + later.previous).context["page"].rows == earlier.rows
    return [row for page in pages for row in page.rows]


@pytest.fixture
def client(client_for, reviewer, monkeypatch):
    monkeypatch.setattr(AssignmentAdmin, "list_per_page", 2)
    return client_for(reviewer)


def test_peoples_proposals_come_first_unless_another_order_is_chosen(client):
    low, high = candidate(1, confidence=0.3), candidate(2, confidence=0.95)
    people = [
        candidate(number, assigned_by="human", created_by="cataloguer", confidence=confidence)
        for number, confidence in ((3, 0.6), (4, 0.5), (5, None))
    ]
    assert listed(client, WAITING) == [*people, high, low]
    assert listed(client, f"{WAITING}&sort=confidence") == [people[2], low, people[1], people[0], high]
    assert listed(client, "sort=proposed") == [low, high, *people] == listed(client, "sort=-proposed")[::-1]

    served, address = [], "/admin/review/"
    while row := client.get(address).context.get("row"):
        served.append(row)
        address = client.post(address, {"id": row.pk, "revision": 1, "action": "skip"}).url
    assert served == [*people, high, low]


def test_decided_by_is_a_column_and_a_filter(client, reviewer, second_reviewer):
    mine, theirs, retracted, shared, _waiting = candidates(5)
    approve(actor=reviewer, ids=ids(mine, retracted))
    reject(actor=second_reviewer, ids=[theirs.pk], reason="No")
    retract(actor=second_reviewer, ids=[retracted.pk], reason="Wrong")
    set_axis(required_reviewers=2)
    for person in (second_reviewer, reviewer):
        approve(actor=person, ids=[shared.pk])

    assert listed(client, "decided_by=reviewer") == [shared, mine]
    assert listed(client, "decided_by=second_reviewer") == [theirs, retracted]
    assert listed(client, "decided_by=nobody") == []
    assert listed(client, "sort=decided")[2:] == [theirs, shared]
    assert "with second_reviewer" in client.get(f"{LIST}?decided_by=reviewer").text


def test_shift_ticks_a_range_and_the_bar_stays_in_view_with_the_count(visit, reviewer):
    candidates(40)
    page = visit(reviewer, f"{LIST}?{WAITING}")
    page.get_by_role("link", name="Confidence", exact=True).click()
    expect(page.get_by_role("columnheader", name="Confidence")).to_have_attribute("aria-sort", "ascending")
    page.get_by_label("All that match").check()
    boxes = page.locator("tbody input")
    boxes.nth(2).click()
    boxes.nth(35).click(modifiers=["Shift"])
    boxes.nth(32).click(modifiers=["Shift"])
    expect(page.get_by_label("Ticked rows (30)")).to_be_in_viewport()
    page.get_by_role("button", name="Approve…").click()
    expect(page.get_by_role("button", name="Approve 30")).to_be_visible()
