from governance.accounts.services import set_active
from governance.council.services import expire_due
from governance.host.models import Request, Vote
from governance.registry.models import Axis
from governance.registry.services import edit_axis
from governance.registry.versions import version_of
from governance.review.models import Assignment, Endorsement
from governance.review.services import approve
from tests.council.support import vote
from tests.support.factories import AXIS, OPERATOR, candidate, candidates, ids, set_axis


def states():
    return [row.state for row in Assignment.objects.order_by("entity_code")]


def test_candidates_with_all_their_votes_are_decided_when_a_voter_is_back(db, admin, reviewer, second_reviewer):
    set_axis(required_reviewers=2)
    rows, doubtful, blocked = candidates(2), candidate(3, confidence=0.2), candidate(4, "T-SEC")
    for voter in (reviewer, second_reviewer):
        approve(actor=voter, ids=ids(*rows, blocked))
        approve(actor=voter, ids=ids(doubtful), reason="Read it whole")
        set_active(actor=OPERATOR, user=reviewer, active=False)
    expire_due(actor=OPERATOR)
    assert states() == ["candidate"] * 4
    db.execute("UPDATE taxonomy SET status = 'deprecated' WHERE code = 'T-SEC'")

    set_active(actor=admin, user=reviewer, active=True)
    assert states() == ["approved"] * 3 + ["candidate"]
    request = Request.objects.get(code=Assignment.objects.get(pk=doubtful.pk).review_decision_ref)
    assert (request.proposed_action["override"], request.proposed_action["votes_counted_again_for"]) == (True, "admin")
    assert {vote.approver for vote in Vote.objects.filter(request=request)} == {"reviewer", "second_reviewer"}
    assert [vote.reviewer_id for vote in Endorsement.objects.filter(assignment=blocked)] == [reviewer.pk]


def test_first_votes_decide_once_the_council_asks_for_fewer(admin, reviewer, president):
    set_axis(required_reviewers=2)
    approve(actor=reviewer, ids=ids(candidate()))
    version = version_of(Axis.objects.get(pk=AXIS))
    fewer = edit_axis(actor=admin, code=AXIS, version=version, values={"required_reviewers": 1}, reason="Quicker.")
    assert (states(), vote(fewer.motion, president), states()) == (["candidate"], "applied", ["approved"])
