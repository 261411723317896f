import pytest
from django.core.management import CommandError, call_command

from governance.audit.models import Event
from governance.council import actions, services
from governance.council.models import AcceptedRisk, Motion
from governance.council.selectors.constitution import removal_limit
from governance.host.models import Vote
from tests.council.support import ai_seat, ask, lower, outside_vote, page_of, vote
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts

SET_RISK = "UPDATE apr_action_types SET risk_level = %s WHERE action_code = %s"


def test_a_level_that_the_host_lowered_counts_only_once_the_council_accepts_it(db, admin, council, client_for):
    db.execute(SET_RISK, ["low", "amend_council"])
    call_command("setup")
    assert vote(lower(admin), council[1]) == "open"
    client = client_for(admin)
    assert "has lowered this to “Low”" in client.get("/admin/policies/actions/").text

    client.post("/admin/policies/actions/accept/?action=amend_council&risk=low", {"reason": "The owners agreed."})
    acceptance = Motion.objects.get(kind="risk_accept")
    assert "outside the console" in client.get(page_of(acceptance)).text
    assert vote(acceptance, *council[:2]) == "open"
    assert vote(acceptance, council[2]) == "applied"
    assert vote(lower(admin, other_seats=3), council[1]) == "applied"


def test_a_raised_level_counts_at_once_and_stays_until_an_operator_accepts_a_lower_one(db):
    db.execute(SET_RISK, ["high", "review_assignment"])
    assert actions.policy_for("review_assignment").risk_level == "high"
    services.expire_due(actor=OPERATOR)
    db.execute(SET_RISK, ["medium", "review_assignment"])
    assert actions.policy_for("review_assignment").other_seats == 2

    with pytest.raises(CommandError, match="no longer asks"):
        call_command("accept_risk", "review_assignment", "low", reason="Not what the host says.")
    call_command("accept_risk", "review_assignment", "medium", reason="The owners agreed.")
    assert actions.policy_for("review_assignment").other_seats == 0
    assert [event.action for event in Event.objects.filter(action__startswith="risk.").order_by("pk")] == [
        "risk.raise",
        "risk.accept",
    ]


def test_an_upgrade_does_not_accept_a_level_that_was_lowered_before_it(db):
    AcceptedRisk.objects.all().delete()
    db.execute(SET_RISK, ["low", "retire_axis"])
    call_command("setup")
    assert actions.lowered() == {"retire_axis": ("high", "low")}


def test_a_vote_that_a_host_program_wrote_or_edited_is_marked(db, admin, council, client_for):
    motion, client, mark = ask(admin), client_for(admin), "Written by another program"
    vote(motion, council[1])
    assert mark not in client.get(page_of(motion)).text
    outside_vote(db, motion, "second_reviewer")
    assert client.get(page_of(motion)).text.count(mark) == 1
    db.execute("UPDATE apr_approvals SET approver = 'president' WHERE approver = 'reviewer'")
    assert client.get(page_of(motion)).text.count(mark) == 2


@both_hosts
def test_an_ai_seat_defeats_only_a_request_whose_policy_counts_it(db, admin, president, client_for):
    judge, motion = ai_seat(1), ask(admin, risk="medium")
    assert vote(motion, judge, decision="reject") == "open"
    assert Vote.objects.filter(request=motion.pk, approver="ai 1").exists()
    assert "Does not count" in client_for(admin).get(page_of(motion)).text
    assert vote(motion, president) == "applied"
    assert vote(ask(admin, "Again", risk="high"), judge, decision="reject") == "rejected"


def test_the_removal_limit_is_the_councils_to_change(admin, council, client_for):
    client, form = client_for(admin), {"labels_a_day": 500, "seen": 20, "reason": "A clean-up."}
    assert "has changed since" in client.post("/admin/policies/removal/", form | {"seen": 3}).text
    client.post("/admin/policies/removal/", form)
    assert removal_limit() == 20
    assert vote(Motion.objects.get(), *council) == "applied"
    assert "may remove 500 labels" in client.get("/admin/policies/").text
