import psycopg
import pytest
from django.urls import reverse

from governance.core import sql
from governance.host.models import Label
from governance.identity.services import aliases
from governance.registry import services as registry
from governance.registry.models import Axis
from governance.review.services import approve, retract
from governance.topics import services as topics
from tests.console.support import (
    TOPIC,
    assert_pages_open,
    definitions,
    doctor,
    script,
    serve_as_least_privileged,
)
from tests.registry.support import carry, draft, edit
from tests.support import factories
from tests.support.commands import run
from tests.support.marks import both_hosts
from tests.support.serving import serving, sign_in


def activate(admin, president, code):
    pass_high_risk(registry.activate_axis(actor=admin, code=code, reason="Ready.").motion, president)


def pass_high_risk(motion, president):
    for seat in ("first-model", "second-model"):
        sql.execute(
            "INSERT INTO public.apr_approvals (apr_id, approver, approver_type, decision, rationale)"
            " VALUES (%s, %s, 'ai_council', 'approve', 'Sound.')",
            [motion.pk, seat],
        )
    carry(motion, [president])


def do_the_main_job():
    admin, president = factories.person("admin", "admin"), factories.person("president", "president")
    if Axis.objects.get(pk=factories.AXIS).is_draft:
        activate(admin, president, factories.AXIS)
    node = sql.value("SELECT min(code) FROM public.taxonomy WHERE facet_id = 8")
    row = factories.candidate("WF-001", node, entity_collection="workflows")
    approve(actor=president, ids=[row.pk], reason="")
    assert Label.objects.filter(entity_code="WF-001", label_code=node).exists()
    retract(actor=president, ids=[row.pk], reason="A mistake.")
    assert not Label.objects.filter(entity_code="WF-001", label_code=node).exists()
    return admin, president


def tend_topics_and_aliases(admin, president):
    asked = {"actor": admin, "reason": "Tidier."}
    topics.link(code="LBL-102", other_code="LBL-001", kind="RELATED", **asked)
    pass_high_risk(topics.request_merge(code="LBL-102", into="LBL-101", **asked), president)
    assert Label.objects.filter(label_code="LBL-101").count() == 3
    alias = aliases.add(text="D38-DIEU99-S1", target="D38-DIEU32-S1", kind="rename", **asked)
    assert aliases.end(alias_id=alias.pk, **asked).valid_until


@both_hosts
def test_the_console_works_as_a_role_that_has_only_the_grant_script(db, client_for, tmp_path, monkeypatch):
    run("setup", "--claim-actions")
    sql.execute(
        f"REVOKE ALL ON DATABASE {db.name} FROM PUBLIC; REVOKE ALL ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC"
    )
    sql.execute("REVOKE ALL ON SCHEMA public FROM PUBLIC")
    if not sql.value("SELECT to_regclass('cutter_governance.canonical_address_alias')"):
        run("upgrade_host", "eld", "--apply")
        run("upgrade_host", "phase-alpha", "--apply")
    serve_as_least_privileged(db)

    admin, president = do_the_main_job()
    draft(admin)
    activate(admin, president, "AX-NEW")
    carry(edit(admin, "AX-NEW", cardinality="single").motion, [president])
    tend_topics_and_aliases(admin, president)
    monkeypatch.setenv("CONSOLE_PASSWORD", factories.PASSWORD)
    (tmp_path / "nodes.csv").write_text("code,name\nT-PUPILS,Pupils\n")
    for command in (
        ["add_user", "auditor", "--role", "auditor"],
        ["import_nodes", tmp_path / "nodes.csv", "--axis", "AX-NEW"],
        ["fold_in", "--axis", factories.AXIS, "--prefix", "topic:"],
        ["export_labels", tmp_path / "labels.csv"],
        ["export_candidates", tmp_path / "candidates.csv"],
        ["add_token", "agent:indexer", "--scope", "read", "--purpose", "Indexing"],
        ["scan"],
        ["enrich"],
        ["expire_requests"],
        ["audit_verify"],
    ):
        run(*command)
    assert_pages_open(client_for(admin), "WF-001", "LBL-101")


def test_serve_signs_people_in_as_the_least_privileged_role(db, reviewer):
    serve_as_least_privileged(db)
    factories.candidate()
    with serving(db, user="axis_console") as server:
        session, _reply = sign_in(server.address, reviewer.username)
        listed = session.get(server.address + reverse("admin:review_assignment_changelist"))
        assert "Nightly backup report 1" in listed.text


@pytest.mark.host("strict")
def test_the_grant_script_gives_no_more_than_the_console_needs_and_can_be_repeated(db):
    sql.execute("CREATE TABLE public.payroll (salary integer)")
    serve_as_least_privileged(db)
    granted = definitions(db)
    assert script(db, "grants").returncode == 0
    assert definitions(db) == granted
    with db.connect("axis_console") as console:
        for statement in (
            "SELECT FROM payroll",
            "DELETE FROM birth_registry",
            "UPDATE birth_registry SET entity_code = 'x'",
            "DELETE FROM taxonomy",
            "UPDATE apr_approvals SET decision = 'approve'",
            "UPDATE apr_action_types SET risk_level = 'low'",
            "DELETE FROM approval_requests",
            "UPDATE information_unit SET owner_ref = 'x'",
            "UPDATE collection_registry SET owner = 'x'",
            "TRUNCATE entity_labels",
            "DELETE FROM governance.audit_event",
            "ALTER TABLE axis_registry DISABLE TRIGGER governance_updating",
            "CREATE TABLE governance.extra ()",
        ):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                console.execute(statement)


def test_the_owner_of_an_empty_database_can_set_up_a_standalone_host(new_server):
    db = new_server().create()
    db.server.run(f"ALTER DATABASE {db.name} OWNER TO {db.login('keeper', 'CREATEROLE')}")
    db.activate("keeper")
    run("setup", "--standalone", *TOPIC)
    assert script(db, "grants", "keeper").returncode == 0
    db.activate(db.login("axis_console", "IN ROLE governance_console"))
    assert doctor()[0]
    assert sql.value("SELECT has_table_privilege('public.entities', 'INSERT')")
