"""An admin cannot become someone else."""

import re

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.test import Client

from governance.accounts import services
from governance.api.services import tokens
from governance.audit.models import Event
from governance.core.errors import NotAllowed
from governance.core.roles import roles_of
from governance.council.models import Motion
from governance.council.services import people
from tests.council.support import page_of, unseated, vote
from tests.support.factories import OPERATOR, PASSWORD, person

NEW = "another long password 9"
CHOSEN = {"password": NEW, "again": NEW}


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_URL, settings.CONSOLE_URL = "smtp://127.0.0.1", "https://console.example.org"
    settings.SECRET_KEY_IS_THROWAWAY = False
    return mailoutbox


def link_in(message):
    return re.search(r"https://console.example.org(\S+)", message.body)[1]


def signs_in(name, password):
    return Client().post("/admin/login/", {"username": name, "password": password}).status_code == 302


def test_an_admin_resets_nobody_who_has_ever_decided_or_administered(admin, client_for):
    client = client_for(admin)
    former, other_admin, root = (
        unseated(admin, "former"),
        person("other", "admin"),
        User.objects.create_superuser("root"),
    )
    services.add_second_factor(actor=former, secret="A" * 32)
    for user, role in ((former, "reviewer"), (other_admin, "admin"), (root, "admin")):
        client.post(f"/admin/people/{user.pk}/change/", {"action": "roles", "shown": [role]})
        assert "or once did" in client.post(f"/admin/people/{user.pk}/password/", CHOSEN).text
        client.post(f"/admin/people/{user.pk}/change/", {"action": "second_factor"})
        assert not signs_in(user.username, NEW)
    assert (roles_of(former), former.authenticator_set.count()) == (set(), 2)


def test_once_there_is_a_council_it_gives_the_roles_and_no_admins_password_survives(
    admin, president, auditor, client_for, mail
):
    User.objects.filter(pk=auditor.pk).update(email="auditor@example.org")
    client, taken_over = client_for(admin), Client()
    client.post(f"/admin/people/{auditor.pk}/password/", CHOSEN)
    taken_over.post("/admin/login/", {"username": "auditor", "password": NEW})
    changed = {"current": NEW, "password": PASSWORD, "again": PASSWORD}
    assert "is changed" in taken_over.post("/admin/account/password/", changed, follow=True).text

    form = {"action": "roles", "shown": ["auditor"], "roles": ["auditor", "reviewer", "admin"]}
    assert "Awaiting the council" in client.post(f"/admin/people/{auditor.pk}/change/", form, follow=True).text
    with pytest.raises(NotAllowed):
        people.grant_role(actor=admin, user=auditor, role="reviewer")
    assert roles_of(auditor) == {"auditor"}
    assert "admin once set its password" in client_for(president).get(page_of(Motion.objects.get())).text
    assert vote(Motion.objects.get(), president) == "applied"

    assert roles_of(auditor) == {"auditor", "reviewer", "admin"}
    assert (signs_in("auditor", PASSWORD), taken_over.get("/admin/review/").status_code) == (False, 302)
    link = link_in(mail[-1])
    assert mail[-1].to == ["auditor@example.org"]
    assert "too common" in Client().post(link, {"password": "password", "again": "password"}).text
    assert [Client().post(link, CHOSEN).status_code for _ in range(2)] == [302, 403]
    assert signs_in("auditor", NEW)


def test_a_new_account_gets_a_guarded_role_only_from_the_council_or_an_operator(admin, reviewer, client_for):
    client_for(admin).post("/admin/people/add/", {"name": "newcomer", "roles": ["president", "auditor"]} | CHOSEN)
    newcomer = User.objects.get(username="newcomer")
    assert (roles_of(newcomer), newcomer.has_usable_password(), Motion.objects.get().outcome) == (
        {"auditor"},
        False,
        "open",
    )
    call_command("set_roles", "newcomer", grant=["president"], revoke=["auditor"], reason="Elected.")
    assert roles_of(newcomer) == {"president"}


def test_shutting_an_account_ends_its_sessions_and_links_for_good_and_lists_its_tokens(admin, client_for, mail, capsys):
    other = people.add_user(actor=OPERATOR, name="other", roles=["admin"], password=PASSWORD, email="o@example.org")
    token = tokens.issue(actor=other, agent_name="agent:tagger", purpose="Tagging", scopes=["read"]).token
    client, session, change = client_for(admin), client_for(other), f"/admin/people/{other.pk}/change/"
    client.post(change, {"action": "link"})
    assert Client().get(link_in(mail[0])).status_code == 200

    shut = client.post(change, {"action": "deactivate"}, follow=True).text
    assert ("still works" in shut, token.prefix in shut) == (True, True)
    call_command("reset_user", "other", "--deactivate")
    assert token.prefix in capsys.readouterr().out
    client.post(change, {"action": "activate"})
    assert (session.get("/admin/").status_code, Client().get(link_in(mail[0])).status_code) == (302, 403)
    assert client_for(other).get("/admin/").status_code == 200


def test_commands_that_would_leave_no_record_are_refused(admin):
    before = (User.objects.count(), Event.objects.count())
    for command in (
        ["createsuperuser", "--no-input", "--username", "root", "--email", "root@example.org"],
        ["changepassword", "admin"],
        ["flush", "--no-input"],
        ["loaddata", "people.json"],
        ["populate_history", "--auto"],
        ["clean_duplicate_history", "--auto"],
        ["clean_old_history", "--auto"],
    ):
        with pytest.raises(CommandError, match="would leave no record"):
            call_command(*command)
    assert (User.objects.count(), Event.objects.count()) == before
