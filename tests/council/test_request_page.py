import pytest

from governance.audit.models import Event
from governance.council.kinds import KINDS
from governance.host.models import Request, Vote
from governance.review import services as review
from governance.review.selectors.assessment import Decision
from tests.council.support import RenameFacet, ask, facet_name, make_overdue, outcome, outside_vote, page_of, vote
from tests.support.factories import candidates, ids

APPROVE = {"do": "approve", "reason": "Looks right."}


def test_the_page_has_all_that_a_member_needs(admin, council, client_for):
    before, motion = facet_name(), ask(admin, "<b>New</b>", touched=12345, rows=500)
    vote(motion, council[1])
    text = client_for(council[0]).get(page_of(motion)).text
    for part in ("Rename the facet to &lt;b&gt;New&lt;/b&gt;?", "Clearer.", f"<del>{before}</del>", "12,345"):
        assert part in text
    for part in ("The old name is lost.", "Considered.", "the president and 1 more seat", "486 more rows", "Value 499"):
        assert part in text
    assert "<b>New" not in text


def test_a_replayed_vote_changes_nothing_and_keeps_the_text(admin, council, client_for):
    motion = ask(admin, risk="medium")
    for member, refusal in ((council[1], "already voted"), (council[0], "already closed")):
        client = client_for(member)
        assert client.post(page_of(motion), APPROVE).status_code == 302
        again = client.post(page_of(motion), APPROVE).text
        assert refusal in again
        assert "You wrote:" in again
    assert (outcome(motion), Vote.objects.count()) == ("applied", 2)


def test_bad_posts_are_refused_in_words(admin, reviewer, auditor, client_for):
    motion = ask(admin, risk="low")
    client = client_for(reviewer)
    assert "is required" in client.post(page_of(motion), {"do": "approve"}).text
    assert "Choose one of the buttons" in client.post(page_of(motion), {"do": "x"}).text
    assert "Only the proposer" in client.post(page_of(motion), {"do": "withdraw"}).text
    assert "still needs" in client.post(page_of(motion), {"do": "apply"}).text
    assert client_for(auditor).post(page_of(motion), APPROVE).status_code == 403
    assert client.post("/admin/requests/none/", APPROVE).status_code == 404
    assert client.get(f"/admin/requests/%23{'9' * 30}/").status_code == 404
    assert outcome(motion) == "open"


def test_apply_now_appears_once_a_host_tool_has_cast_the_last_vote(db, admin, client_for):
    motion, client = ask(admin, risk="low"), client_for(admin)
    assert "Apply now" not in client.get(page_of(motion)).text
    outside_vote(db, motion, "host member")
    assert "Apply now" in client.get(page_of(motion)).text
    client.post(page_of(motion), {"do": "apply"})
    assert facet_name() == "Renamed"


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("UPDATE taxonomy_facets SET name = 'Moved on'", "has changed since"),
        ("UPDATE approval_requests SET proposed_action = '7'", "edited outside the console"),
        ("UPDATE approval_requests SET status = 'applied'", "The console did not apply it"),
        ("UPDATE apr_action_types SET status = 'retired'", "missing or inactive"),
    ],
)
def test_the_page_says_why_a_request_cannot_apply(db, admin, reviewer, client_for, statement, said):
    motion = ask(admin, risk="low")
    db.execute(statement)
    text = client_for(reviewer).get(page_of(motion)).text
    assert said in text
    assert 'value="approve">' not in text


def test_a_request_of_an_unknown_kind_still_shows(admin, client_for, monkeypatch):
    motion = ask(admin)
    monkeypatch.delitem(KINDS, RenameFacet.kind)
    assert "does not know requests of kind" in client_for(admin).get(page_of(motion)).text


def test_looking_at_an_overdue_request_writes_nothing(admin, client_for):
    motion, client = ask(admin), client_for(admin)
    make_overdue(motion)
    events = Event.objects.count()
    assert "Expired" in client.get(page_of(motion)).text
    assert "Record as closed" in client.get("/admin/requests/").text
    assert (outcome(motion), Event.objects.count()) == ("open", events)
    client.post("/admin/requests/")
    assert outcome(motion) == "expired"


@pytest.mark.host("strict")
def test_the_hosts_demands_are_said_before_anyone_votes(db, admin, president, client_for):
    db.execute("UPDATE apr_action_types SET handler_ref = 'unimplemented'")
    text = client_for(president).get(page_of(ask(admin))).text
    for part in ("has no handler", "also asks for AI votes. 0 AI seats", "Even if every remaining seat approves"):
        assert part in text


def test_a_decision_shows_its_rows_votes_and_basis(db, reviewer, auditor, client_for):
    basis = {"sample": {"checked": 59, "error_bound": "5%"}}
    done = review.decide(actor=reviewer, decision=Decision.APPROVE, ids=ids(*candidates(25)), basis=basis)
    code = done.request_codes[0]
    db.execute("UPDATE approval_requests SET proposed_action = '[]'")
    text = client_for(auditor).get(f"/admin/requests/{code}/").text
    for part in ("Approved 25 candidates", "Backups", "error bound", "Reviewed as a batch.", "Showing 20 of 25"):
        assert part in text
    assert "Nightly backup report" in text
    assert f"?request={code}" in text
    assert "edited outside the console" in text


def test_a_sampled_decision_gives_its_bound_and_links_to_the_sample(db, reviewer, client_for):
    sample = {"id": 7, "size": 20, "right": 18, "lower_bound": 0.6862, "target": 0.6}
    basis = {"sample": sample | {"drawn_assignment_ids": {"right": ["an-id"]}}}
    done = review.decide(actor=reviewer, decision=Decision.APPROVE, ids=ids(*candidates(2)), basis=basis)
    text = client_for(reviewer).get(f"/admin/requests/{done.request_codes[0]}/").text
    shown, folded = text.split("<summary>Details</summary>")
    for part in ('<a href="/admin/samples/7/">Sample 7</a>', "18 / 20", "95% lower bound</dt><dd>0.68<"):
        assert part in shown
    assert "an-id" in folded


def test_another_tools_request_is_read_only(db, reviewer, client_for):
    columns = "code, title, target_collection, proposed_action, source_context"
    db.execute(f"""INSERT INTO approval_requests ({columns}) VALUES ('a/b c', 'Theirs', 'x', '{{"k": "v1"}}', '3')""")
    db.execute("INSERT INTO approval_requests (title, target_collection) VALUES ('Has no code', 'x')")
    db.execute("UPDATE approval_requests SET code = NULL WHERE title = 'Has no code'")
    client = client_for(reviewer)
    assert "<dd>v1</dd>" in client.get("/admin/requests/a/b%20c/").text
    assert "not a council request" in client.post("/admin/requests/a/b%20c/", APPROVE).text
    codeless = f"/admin/requests/%23{Request.objects.get(code=None).pk}/"
    assert codeless in client.get("/admin/requests/?show=other").text
    assert "Has no code" in client.get(codeless).text
    assert not Vote.objects.exists()


def test_a_member_votes_in_the_browser(admin, council, visit):
    motion = ask(admin)
    vote(motion, *council[1:])
    page = visit(council[0], "/admin/requests/")
    assert page.locator('[data-count="requests"]').inner_text() == "1"
    page.get_by_role("region", name="Waiting for my vote").get_by_role("link").click()
    assert page.get_by_text("Your approval applies the change at once.").is_visible()
    page.get_by_label("Rationale").fill("Đồng ý.")
    page.get_by_role("button", name="Approve").click()
    page.get_by_text("the change is applied").wait_for()
    assert (facet_name(), page.locator('[data-count="requests"]').inner_text()) == ("Renamed", "")
