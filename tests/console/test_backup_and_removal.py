import psycopg
import pytest

from governance.core import sql
from governance.host.models import Label, Request
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.services import approve
from tests.console.support import TOPIC, contents, definitions, doctor, script, serve_as_least_privileged, tool
from tests.registry.support import edit
from tests.support import factories
from tests.support.commands import run


def test_a_backup_restores_on_a_newer_server_with_its_history_and_guards(db, new_server, tmp_path, reviewer):
    serve_as_least_privileged(db)
    decided, waiting = factories.candidates(2)
    approve(actor=reviewer, ids=[decided.pk], reason="")
    ledger, history = run("audit_verify"), Assignment.history.count()
    roles = tool(db, "pg_dumpall", "--roles-only", "--dbname", db.url()).stdout
    assert tool(db, "pg_dump", "--format=custom", "--file", tmp_path / "dump", db.url()).returncode == 0

    copy = new_server(18).create()
    tool(copy, "psql", copy.url(), text=roles)
    restored = tool(copy, "pg_restore", "--single-transaction", "--dbname", copy.url(), tmp_path / "dump")
    assert restored.returncode == 0, restored.stderr
    copy.activate("axis_console")
    assert (run("audit_verify"), Assignment.history.count()) == (ledger, history)
    assert doctor()[0]
    approve(actor=reviewer, ids=[waiting.pk], reason="")
    assert Label.objects.filter(label_code="T-BACKUP").count() == 2
    with copy.connect() as agent, pytest.raises(psycopg.errors.InsufficientPrivilege):
        agent.execute("SET ROLE governance_agent; UPDATE governance.axis_assignment SET zone = 'approved'")


@pytest.mark.host("strict", setup=False)
def test_removal_leaves_the_hosts_definitions_and_what_was_decided(db):
    before = definitions(db)
    run("setup", "--claim-actions", *TOPIC)
    assert script(db, "grants").returncode == 0
    request = edit(factories.person("admin", "admin"), "AX-FAC-01", domain="law").motion.request
    rows = contents(db)

    removed = script(db, "removal")
    assert removed.returncode == 0, removed.stderr
    left = definitions(db) - before
    # A schema's privileges are now spelt out, where they were the default.
    assert {item[0] for item in before - definitions(db)} <= {"schema"}
    assert {item[1] for item in left if item[0] != "schema"} == {"axis_registry"}
    assert not any("governance_console" in str(item) or item[0] in {"trigger", "grant"} for item in left)
    assert not sql.value("SELECT to_regnamespace('governance')")
    assert not sql.column(
        "SELECT pg_describe_object(classid, objid, objsubid) FROM pg_shdepend JOIN pg_database d ON d.oid = dbid"
        " WHERE datname = current_database() AND starts_with(refobjid::regrole::text, 'governance_')"
    )
    assert {name for name, now in contents(db).items() if now != rows[name] and not name.startswith("pg_")} == {
        "approval_requests",
        "apr_action_types",
    }
    assert Request.objects.get(pk=request.pk).status == "expired"
    assert Request.objects.get(code="AXR-TOPIC-01").status == "pending"

    sql.execute("UPDATE public.axis_registry SET status = 'DEPRECATED' WHERE axis_code = 'AX-FAC-01'")
    run("setup", *TOPIC)
    assert Axis.objects.get(pk="AX-FAC-01").lifecycle_status == "deprecate"


def test_removal_never_takes_a_hosts_view_with_it(db):
    sql.execute("CREATE VIEW public.v_waiting AS SELECT entity_code FROM governance.axis_assignment")
    refused = script(db, "removal")
    assert refused.returncode
    assert "public.v_waiting" in refused.stderr
    assert sql.value("SELECT count(*) FROM public.v_waiting") == 0
