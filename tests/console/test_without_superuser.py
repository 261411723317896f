"""The manual's whole recipe on a server like RDS, whose administrator has only CREATEROLE and CREATEDB."""

import re
import subprocess

import psycopg
import pytest
from django.core.management import CommandError

from governance.audit.ledger.services import verify
from governance.core import sql
from governance.review.models import Assignment
from tests.console.support import TOPIC, doctor, documented_sql, script, tool
from tests.console.test_privileges import do_the_main_job
from tests.support import hosts
from tests.support.commands import run
from tests.support.factories import OPERATOR
from tests.support.postgres import Database

OWNER = "host_owner"
APPROVE = "UPDATE governance.axis_assignment SET zone = 'approved'"
RUNS_SOURCES = "governance.explorer_fetch_as_reader"


def new_database(server, name):
    with Database(server, "postgres").connect(OWNER) as admin:
        admin.execute(f"CREATE DATABASE {name}")
    return Database(server, name)


def as_owner(db, statements):
    with db.connect(OWNER) as admin:
        admin.execute(statements)


def succeeds(done):
    assert done.returncode == 0, done.stderr
    return done.stdout


def dump(db, path, *options):
    return tool(db, "pg_dump", "--format=custom", "--file", path, *options, db.url(OWNER))


def restore_without(db, path, pattern, *options):
    listed = succeeds(tool(db, "pg_restore", "--list", path)).splitlines()
    path.with_suffix(".txt").write_text("\n".join(line for line in listed if pattern not in line))
    arguments = ["--single-transaction", *options, "--use-list", path.with_suffix(".txt"), "--dbname", db.url(OWNER)]
    succeeds(tool(db, "pg_restore", *arguments, path))


def attach(db, has_registry, again=False):
    succeeds(script(db, "grants", OWNER))
    recipe = documented_sql("## Roles")
    if again:
        recipe = re.sub(r"CREATE ROLE .*", "", recipe)
    as_owner(db, recipe)
    if has_registry:
        as_owner(db, documented_sql("### If the host already has a registry"))
    db.activate("axis_setup")
    plan = run("setup", "--plan", "--claim-actions", *TOPIC)
    run("setup", "--claim-actions", *TOPIC)
    db.activate("axis_console")
    return plan


def logins(found):
    return {name: finding for (check, name), finding in found.items() if check == "console_login"}


@pytest.mark.parametrize(("strict", "version"), [(True, 16), (False, 18)])
def test_attach_back_up_restore_reload_remove_and_attach_again(new_server, tmp_path, strict, version):
    server = new_server(version)
    server.run(f"CREATE ROLE {OWNER} LOGIN CREATEROLE CREATEDB")
    db = new_database(server, "knowledge")
    with db.connect(OWNER) as host:
        hosts.create_stand_in(host, strict=strict)

    db.activate(db.login("stranger"))
    with pytest.raises(CommandError, match=r"may not run setup.*CREATEROLE.*REFERENCES ON public\.taxonomy"):
        run("setup")

    plan = attach(db, has_registry=strict)
    assert "Needed first" not in plan
    assert f"GRANT governance_backup TO {OWNER};" in plan
    assert "blocks TRUNCATE on public.taxonomy" in plan
    for role in ("postgres", "axis_console"):
        db.activate(role)
        with pytest.raises(CommandError, match="Run setup as axis_setup"):
            run("setup")
    do_the_main_job()
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        as_owner(db, APPROVE)
    check_logins(db)
    check_host_alone(db, tmp_path)
    check_backup(db, tmp_path)
    check_reload(db, tmp_path)

    succeeds(script(db, "removal", OWNER))
    db.activate(OWNER)
    assert sql.value("SELECT relowner::regrole::text FROM pg_class WHERE relname = 'axis_registry'") == OWNER
    assert not sql.value("SELECT to_regnamespace('governance') IS NOT NULL OR pg_has_role('axis_setup', 'USAGE')")

    attach(db, has_registry=strict, again=True)
    assert "intact" in run("audit_verify")
    as_owner(
        db,
        "INSERT INTO approval_requests (id, code, title, target_collection, source)"
        " VALUES (-1, 'FORGED', '', 'taxonomy', 'axis-console')",
    )
    db.activate("axis_setup")
    run("setup", "--claim-actions", *TOPIC)
    assert [problem["what"] for problem in verify(actor=OPERATOR).problems] == ["FORGED"]


def test_an_upgrade_takes_the_explorers_function_from_the_readers(new_server):
    server = new_server()
    server.run(f"CREATE ROLE {OWNER} LOGIN CREATEROLE CREATEDB")
    db = new_database(server, "knowledge")
    with db.connect(OWNER) as host:
        hosts.create_stand_in(host, strict=False)
    attach(db, has_registry=False)
    # As version 1.0 left it.
    db.execute(f"""ALTER FUNCTION {RUNS_SOURCES} OWNER TO governance_reader; COMMENT ON FUNCTION {RUNS_SOURCES} IS NULL;
                   DROP OWNED BY governance_explorer; DROP ROLE governance_explorer""")

    db.activate("axis_setup")
    with pytest.raises(CommandError, match="may not run setup"):
        run("setup")
    succeeds(script(db, "grants", OWNER))
    run("setup")
    check_sources(db)


def check_sources(db):
    db.activate("axis_console")
    ran_as = f"SELECT ({RUNS_SOURCES}('SELECT to_jsonb(current_user)', 1, 'infinity', 'public'))[1] #>> '{{}}'"
    assert sql.value(ran_as) == "governance_explorer"
    assert sql.value("SELECT pg_has_role('governance_explorer', 'governance_reader', 'USAGE')")
    with db.connect("axis_console") as console, pytest.raises(psycopg.errors.InsufficientPrivilege):
        console.execute(f"DROP FUNCTION {RUNS_SOURCES}")


def check_logins(db):
    passed, found = doctor()
    assert passed
    unwanted = {"privilege", "powerful_role", "shared_owner", "open_tables", "foreign_key", "unchecked"}
    assert not {check for check, _subject in found} & unwanted
    assert set(logins(found)) == {"axis_console", "axis_setup", OWNER}
    assert "SET ROLE" in logins(found)[OWNER]["problem"]

    as_owner(db, "GRANT axis_setup TO CURRENT_USER WITH INHERIT TRUE")
    careless = logins(doctor()[1])[OWNER]
    assert careless["level"] == "warning"
    as_owner(db, careless["remedy"])
    assert logins(doctor()[1])[OWNER]["level"] == "notice"
    as_owner(db, "REVOKE axis_setup FROM CURRENT_USER")
    assert OWNER not in logins(doctor()[1])


def check_host_alone(db, folder):
    for number, options in enumerate((["--exclude-schema", "governance"], ["--schema", "public"])):
        succeeds(dump(db, folder / "host.dump", *options))
        copy = new_database(db.server, f"host_{number}")
        if "public" in options:
            as_owner(copy, "DROP SCHEMA public")
        restore_without(
            copy, folder / "host.dump", " TRIGGER public axis_registry governance_", "--no-owner", "--no-acl"
        )
        succeeds(script(copy, "removal", OWNER))
        as_owner(copy, "UPDATE axis_registry SET status = 'DEPRECATED'")


def check_backup(db, folder):
    assert "permission denied" in dump(db, folder / "all.dump").stderr
    needed = doctor()[1]["backup", OWNER]
    assert (needed["level"], needed["remedy"]) == ("warning", documented_sql("## Taking", "backups").strip())
    as_owner(db, needed["remedy"])
    assert ("backup", OWNER) not in doctor()[1]
    succeeds(tool(db, "pg_dumpall", "--roles-only", "--no-role-passwords", "--dbname", db.url(OWNER)))
    succeeds(dump(db, folder / "all.dump"))
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        as_owner(db, APPROVE)
    ledger, history = run("audit_verify"), Assignment.history.count()

    copy = new_database(db.server, "restored")
    as_owner(copy, documented_sql("### Without a superuser", "backups"))
    restore_without(copy, folder / "all.dump", " SCHEMA - governance ")
    as_owner(copy, documented_sql("### Without a superuser", "backups", block=1))
    succeeds(script(copy, "grants", OWNER))
    copy.activate("axis_console")
    assert (run("audit_verify"), Assignment.history.count()) == (ledger, history)
    passed, found = doctor()
    assert passed
    assert set(logins(found)) == {"axis_console", "axis_setup"}
    check_sources(copy)
    db.activate("axis_console")


def check_reload(db, folder):
    def psql(text):
        command = [db.server.bin / "psql", "-X", "-v", "ON_ERROR_STOP=1", db.url(OWNER)]
        return subprocess.run(command, input=text, capture_output=True, text=True, cwd=folder)

    reload, used = documented_sql("## Reloading", "backups"), Assignment.objects.get().node_id
    for statement in ("TRUNCATE taxonomy", "TRUNCATE label_rules", "TRUNCATE taxonomy CASCADE"):
        assert psql(statement).returncode
    succeeds(psql("\\copy label_rules TO 'label_rules.csv' CSV\n\\copy taxonomy TO 'taxonomy.csv' CSV"))
    succeeds(psql(reload))
    topics = folder / "taxonomy.csv"
    topics.write_text(topics.read_text().replace(f",{used},", ",RENAMED,"))
    assert "axis_assignment_node" in psql(reload).stderr
    assert Assignment.objects.get().node.code == used


def test_doctor_names_a_role_to_which_default_privileges_opened_a_standalone_host(new_server):
    db = new_server().create()
    db.execute("CREATE ROLE anon; ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON TABLES TO anon")
    db.execute("CREATE ROLE analyst; ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO analyst")
    db.activate()
    run("setup", "--standalone", *TOPIC)

    opened = {name: finding for (check, name), finding in doctor()[1].items() if check == "open_tables"}
    assert set(opened) == {"anon", "analyst"}
    assert "public.entity_labels" in opened["anon"]["remedy"]
    assert "governance.auth_user" in opened["analyst"]["remedy"]
    for finding in opened.values():
        db.execute(finding["remedy"])
    assert "open_tables" not in {check for check, _subject in doctor()[1]}
