import pytest
from django.core.management import call_command

from governance.core.errors import NotAllowed, Stale
from governance.council import services
from governance.council.selectors import queue
from governance.host.models import Request
from tests.council.support import ai_seat, ask, make_overdue, outcome, outside_vote, vote
from tests.support.concurrency import race
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts


def test_filing_the_same_thing_twice_gives_one_request(admin):
    first, second = race(lambda: ask(admin), lambda: ask(admin))
    assert first.pk == second.pk
    services.withdraw(actor=admin, code=first.request.code)
    assert ask(admin).pk != first.pk


@both_hosts
def test_only_the_proposer_withdraws(db, admin, reviewer):
    motion = ask(admin)
    for other in (reviewer, OPERATOR):
        with pytest.raises(NotAllowed):
            services.withdraw(actor=other, code=motion.request.code)
    services.withdraw(actor=admin, code=motion.request.code, reason="Not needed.")
    assert (outcome(motion), Request.objects.get(pk=motion.pk).review_note) == ("withdrawn", "Withdrawn. Not needed.")


@both_hosts
def test_an_overdue_request_refuses_votes_and_the_command_marks_it(db, admin, reviewer, capsys):
    overdue, fresh = ask(admin, "Overdue", risk="low"), ask(admin, "Fresh")
    make_overdue(overdue)
    with pytest.raises(Stale, match="expired"):
        vote(overdue, reviewer)
    call_command("expire_requests")
    assert "Closed 1 request." in capsys.readouterr().out
    assert (outcome(overdue), outcome(fresh)) == ("expired", "open")
    assert Request.objects.get(pk=overdue.pk).status == "expired"
    assert services.expire_due(actor=OPERATOR) == 0


@pytest.mark.parametrize(
    "statement", ["UPDATE approval_requests SET status = 'applied'", "DELETE FROM approval_requests"]
)
def test_a_request_closed_from_outside_leaves_the_queue(db, admin, reviewer, client_for, statement):
    motion = ask(admin)
    db.execute(statement)
    assert (list(queue.open_motions()), queue.awaiting(reviewer)) == ([], [])
    assert "Closed elsewhere" in client_for(reviewer).get("/admin/requests/?show=closed").text
    assert services.expire_due(actor=OPERATOR) == 1
    assert outcome(motion) == "closed"


@pytest.mark.host("strict")
def test_an_overdue_request_never_stays_approved(db, admin, president):
    motion = ask(admin)
    vote(motion, president, ai_seat(1))
    outside_vote(db, motion, "gpt", kind="ai_council")
    db.execute("UPDATE approval_requests SET status = 'approved' WHERE id = %s", [motion.pk])
    make_overdue(motion)
    services.expire_due(actor=OPERATOR)
    assert (outcome(motion), Request.objects.get(pk=motion.pk).status) == ("expired", "rejected")
