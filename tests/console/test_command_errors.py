import os
import subprocess
import sys

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError

from tests.console.support import doctor
from tests.support.commands import environment, manage, run
from tests.support.factories import PASSWORD
from tests.support.needs import ROOT

ADD = ("add_user", "clerk", "--role", "auditor")


def fails_with(done, cause):
    assert done.returncode == 1
    assert len(done.stderr.strip().splitlines()) == 1, done.stderr
    assert cause in done.stderr


def test_an_unreachable_database_is_one_line(tmp_path):
    fails_with(
        manage(None, "doctor", check=False, DATABASE_URL=f"postgresql://nobody@/none?host={tmp_path}"), "connection"
    )


def test_a_script_is_printed_with_no_database(tmp_path):
    done = manage(None, "setup", "--script", "grants", DATABASE_URL=f"postgresql://nobody@/none?host={tmp_path}")
    assert "TO governance_console" in done.stdout


@pytest.mark.host("empty")
def test_a_wrong_password_is_one_line_that_does_not_show_it(db):
    db.login("forgetful", "PASSWORD 'right'")
    rules = db.server.folder / "data" / "pg_hba.conf"
    rules.write_text(f"local all forgetful scram-sha-256\n{rules.read_text()}")
    db.server.run("SELECT pg_reload_conf()")
    done = manage(db, "setup", user="forgetful:misremembered", check=False)
    fails_with(done, "password authentication failed")
    assert "misremembered" not in done.stderr


@pytest.mark.host("sample", setup=False)
def test_a_command_before_setup_says_to_run_it(db):
    with pytest.raises(CommandError, match="Run `axis-console setup` first"):
        run(*ADD)


def test_a_role_with_no_privileges_is_sent_to_doctor(db):
    fails_with(manage(db, *ADD, user=db.login("stranger"), check=False), "axis-console doctor")


def test_add_user_takes_several_roles_and_refuses_bad_input(db, monkeypatch):
    monkeypatch.setenv("CONSOLE_PASSWORD", PASSWORD)
    run(*ADD, "--role", "reviewer")
    user = User.objects.get()
    assert user.check_password(PASSWORD)
    assert sorted(user.groups.values_list("name", flat=True)) == ["auditor", "reviewer"]
    for name, password, cause in [
        ("CLERK", PASSWORD, "already exists"),
        ("two words", PASSWORD, "valid username"),
        ("bad\udcff", PASSWORD, "UTF-8"),
        ("second", "123", "too short"),
        ("second", "", "Set CONSOLE_PASSWORD"),
    ]:
        monkeypatch.setenv("CONSOLE_PASSWORD", password)
        with pytest.raises(CommandError, match=cause):
            run("add_user", name, "--role", "auditor")
    assert User.objects.count() == 1


@pytest.mark.host("empty")
def test_a_plain_migrate_with_no_host_writes_nothing_and_points_to_setup(db):
    fails_with(manage(db, "migrate", check=False), "axis-console setup")
    with db.connect() as other:
        assert other.execute("SELECT to_regclass('governance.django_migrations')").fetchone() == (None,)


@pytest.mark.host("sample", setup=False)
def test_after_a_plain_migrate_nobody_is_added_without_their_role(db, monkeypatch):
    monkeypatch.setenv("CONSOLE_PASSWORD", PASSWORD)
    run("migrate")
    with pytest.raises(CommandError, match="Run `axis-console setup` first"):
        run(*ADD)
    assert doctor()[1]["not_set_up", "governance"]["level"] == "error"
    run("setup")
    run(*ADD)
    assert User.objects.get().groups.get().name == "auditor"


def test_output_that_nobody_reads_ends_a_command_with_a_sentence(db):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, ROOT / "manage.py", "setup", "--plan"]
    done = subprocess.run(command, env=environment(db), stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, "CommandError: The output was closed before all of it was written.\n")
