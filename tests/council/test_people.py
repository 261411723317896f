import pytest

from governance.audit.models import Event
from governance.core.errors import NotAllowed, Refusal
from governance.core.roles import roles_of
from governance.council.selectors.people import removal_blocker, seat_of
from governance.council.services import people
from tests.support.concurrency import race
from tests.support.factories import OPERATOR, person


def test_a_role_is_granted_and_revoked_once_and_recorded(admin, auditor):
    change = {"actor": admin, "user": auditor, "role": "reviewer"}
    assert [people.grant_role(**change), people.grant_role(**change)] == [True, False]
    assert (roles_of(auditor), seat_of(auditor)) == ({"auditor", "reviewer"}, None)
    assert [people.revoke_role(**change), people.revoke_role(**change)] == [True, False]
    events = Event.objects.filter(action__startswith="role.").order_by("pk").values_list("action", "subject", "details")
    assert list(events) == [(action, "auditor", {"role": "reviewer"}) for action in ("role.grant", "role.revoke")]


def test_nobody_grants_themselves_a_deciding_role(admin, reviewer):
    for actor, role in ((admin, "reviewer"), (admin, "president"), (reviewer, "president"), (reviewer, "admin")):
        with pytest.raises(NotAllowed):
            people.grant_role(actor=actor, user=actor, role=role)
    assert people.grant_role(actor=admin, user=admin, role="auditor")
    with pytest.raises(Refusal, match="no role"):
        people.grant_role(actor=admin, user=reviewer, role="king")


def test_an_admin_cannot_take_a_members_vote_away(admin, auditor):
    chair = person("chair", "president", "reviewer")
    assert "must end that seat" in removal_blocker(chair)
    assert removal_blocker(auditor) is None
    with pytest.raises(Refusal, match="must end that seat"):
        people.revoke_role(actor=admin, user=chair, role="president")
    assert people.revoke_role(actor=admin, user=chair, role="reviewer")
    assert people.revoke_role(actor=OPERATOR, user=chair, role="president")


def test_two_admins_removing_each_other_leave_one(admin):
    other = person("other_admin", "admin")
    race(
        lambda: people.revoke_role(actor=admin, user=other, role="admin"),
        lambda: people.revoke_role(actor=other, user=admin, role="admin"),
    )
    (last,) = (user for user in (admin, other) if roles_of(user))
    assert "last admin" in removal_blocker(last)


def test_only_a_presidents_seat_has_the_word(db):
    seats = [seat_of(user).name for user in (person("chair", "president"), person("ex-president", "reviewer"))]
    assert ["president" in name for name in seats] == [True, False]
