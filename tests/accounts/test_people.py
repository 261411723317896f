import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from governance.audit.models import Event
from governance.core.roles import roles_of
from governance.council.models import Seat
from tests.support.factories import PASSWORD, candidate

NEW = "another long password 9"


def sign_in(client, name, password, **extra):
    return client.post("/admin/login/", {"username": name, "password": password}, **extra)


def test_an_admin_adds_a_person_who_gets_no_seat(admin, client_for):
    form = {"name": "newcomer", "roles": ["reviewer"], "password": NEW, "again": NEW}
    assert (
        "too common"
        in client_for(admin).post("/admin/people/add/", form | {"password": "password", "again": "password"}).text
    )
    client_for(admin).post("/admin/people/add/", form)
    assert roles_of(User.objects.get(username="newcomer")) == {"reviewer"}
    assert not Seat.objects.exists()


def test_a_roles_form_applies_only_what_its_admin_changed(admin, auditor, client_for):
    client = client_for(admin)
    for role in ("reviewer", "admin"):
        client.post(f"/admin/people/{auditor.pk}/change/", {"action": "roles", "shown": ["auditor"], "roles": [role]})
    assert roles_of(auditor) == {"reviewer", "admin"}


def test_an_admin_cannot_take_over_a_reviewers_sign_in_but_an_operator_can_reset_it(
    admin, reviewer, auditor, client_for, monkeypatch
):
    for person in (reviewer, auditor):
        client_for(admin).post(f"/admin/people/{person.pk}/password/", {"password": NEW, "again": NEW})
        person.refresh_from_db()
    assert (reviewer.check_password(NEW), auditor.check_password(NEW)) == (False, True)

    session = client_for(reviewer)
    monkeypatch.setenv("CONSOLE_PASSWORD", NEW)
    call_command("reset_user", "reviewer", "--password")

    assert session.get("/admin/review/").status_code == 302
    assert Event.objects.filter(action="user.password", subject="reviewer", channel="command").exists()
    with pytest.raises(CommandError, match="no user named"):
        call_command("reset_user", "nobody")


def test_a_deactivated_person_is_signed_out(admin, auditor, client_for):
    session = client_for(auditor)
    client_for(admin).post(f"/admin/people/{auditor.pk}/change/", {"action": "deactivate"})
    assert session.get("/admin/review/").status_code == 302


def test_changing_ones_password_takes_the_current_one(auditor, client_for):
    client, form = client_for(auditor), {"password": NEW, "again": NEW}
    assert "not your current password" in client.post("/admin/account/password/", form | {"current": "x"}).text
    assert "is changed" in client.post("/admin/account/password/", form | {"current": PASSWORD}, follow=True).text


def test_times_follow_the_persons_time_zone(auditor, client_for):
    row, client = candidate(), client_for(auditor)
    client.post("/admin/account/", {"time_zone": "Asia/Ho_Chi_Minh"})
    assert "+07:00" in client.get(f"/admin/review/assignments/{row.pk}/").text


def test_failed_sign_ins_lock_the_account_at_that_address_until_an_admin_unlocks_it(admin, auditor, client, client_for):
    for _ in range(5):
        sign_in(client, "auditor", "wrong")
    assert sign_in(client, "auditor", PASSWORD).status_code == 429
    assert "locked after failed" in client_for(admin).get(f"/admin/people/{auditor.pk}/").text
    client_for(admin).post(f"/admin/people/{auditor.pk}/change/", {"action": "unlock"})
    assert sign_in(client, "auditor", PASSWORD).status_code == 302


@pytest.mark.parametrize("proxies", [0, 1])
def test_a_client_cannot_escape_lockout_by_claiming_another_address(settings, auditor, client, proxies):
    settings.CONSOLE_PROXY_COUNT = proxies
    for attempt, password in enumerate(["wrong"] * 5 + [PASSWORD]):
        reply = sign_in(client, "auditor", password, secure=True, HTTP_X_FORWARDED_FOR=f"192.0.2.{attempt}, 192.0.2.99")
    assert reply.status_code == 429
    other = sign_in(client, "auditor", PASSWORD, secure=True, HTTP_X_FORWARDED_FOR="192.0.2.100")
    assert other.status_code == (302 if proxies else 429)
