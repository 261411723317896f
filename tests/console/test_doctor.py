import pytest
from django.core.management import CommandError

from governance.core import sql
from tests.console.support import contents, definitions, doctor, serve_as_least_privileged
from tests.support.commands import run
from tests.support.marks import both_hosts

STRICT = {
    ("constraint", "public.entity_labels.assigned_by"),
    ("constraint", "public.taxonomy.status"),
    ("constraint", "public.taxonomy.depth"),
    ("trigger", "public.taxonomy.trg_birth_taxonomy"),
    ("trigger", "public.approval_requests.trg_guard_request"),
    ("action", "register_axis"),
    ("pilot_table", "public.axis_assignment"),
}


@pytest.mark.host("strict", setup=False)
def test_before_setup_doctor_describes_a_strict_host_and_writes_nothing(db):
    before = definitions(db), contents(db)
    passed, found = doctor()
    assert passed
    assert set(found) >= {*STRICT, ("not_set_up", "governance"), ("index", "public.taxonomy.parent_id")}
    assert "Remedy: axis-console setup --claim-actions" in run("doctor")
    assert (definitions(db), contents(db)) == before


@both_hosts
def test_the_least_privileged_role_lacks_nothing(db):
    serve_as_least_privileged(db)
    passed, found = doctor()
    assert passed
    assert not {check for check, _subject in found} & {
        "privilege",
        "role",
        "powerful_role",
        "unchecked",
        "column_type",
        "guard",
    }


@pytest.mark.host("empty")
def test_an_empty_database_fails(db):
    with pytest.raises(CommandError, match="cannot do its main job"):
        run("doctor")
    assert doctor()[1]["missing_table", "public.taxonomy"]["level"] == "error"


def test_faults_that_stop_reviewing_are_errors_and_their_remedies_work(db):
    sql.execute(
        "ALTER TABLE public.entity_labels DROP rule_id, DROP CONSTRAINT entity_labels_entity_code_label_code_key;"
        " ALTER TABLE public.approval_requests ALTER proposed_action TYPE text;"
        " UPDATE public.apr_action_types SET status = 'retired' WHERE action_code = 'review_assignment'"
    )
    errors = {key: finding for key, finding in doctor()[1].items() if finding["level"] == "error"}
    assert {check for check, _subject in errors} == {"missing_column", "missing_key", "column_type", "action"}
    for finding in errors.values():
        sql.execute(finding["remedy"])
    assert doctor()[0]


def test_a_value_that_the_host_refuses_or_demands_is_an_error(db):
    sql.execute(
        "ALTER TABLE public.apr_approvals ADD signature text NOT NULL, ADD stamp text NOT NULL DEFAULT '';"
        " ALTER TABLE public.entity_labels ADD CHECK (assigned_by = 'rule')"
    )
    assert {key for key, finding in doctor()[1].items() if finding["level"] == "error"} == {
        ("unfillable_column", "public.apr_approvals.signature"),
        ("constraint", "public.entity_labels.assigned_by"),
    }


def test_lesser_faults_are_reported_and_do_not_fail(db, settings):
    settings.ALLOWED_HOSTS = ["*"]
    sql.execute(
        "DROP TABLE public.universal_edges; DROP INDEX public.entity_labels_label_code_idx;"
        " ALTER TABLE public.taxonomy_facets ADD steward text DEFAULT '' NOT NULL, ENABLE ROW LEVEL SECURITY;"
        " ALTER TABLE public.taxonomy_facets ALTER steward DROP DEFAULT;"
        " ALTER TABLE public.taxonomy ADD CHECK (depth = 0 OR parent_id IS NOT NULL);"
        " ALTER TABLE public.axis_registry DISABLE TRIGGER governance_updating;"
        " GRANT INSERT ON public.entity_labels TO governance_agent;"
        f" ALTER DATABASE {db.name} SET search_path = governance, public; CREATE ROLE governance"
    )
    try:
        passed, found = doctor()
    finally:
        sql.execute("DROP ROLE governance")
    assert passed
    assert set(found) >= {
        ("missing_table", "public.universal_edges"),
        ("index", "public.entity_labels.label_code"),
        ("unfillable_column", "public.taxonomy_facets.steward"),
        ("row_security", "public.taxonomy_facets"),
        ("constraint", "public.taxonomy"),
        ("guard", "public.axis_registry.governance_updating"),
        ("agent_role", "governance_agent"),
        ("search_path", "governance"),
        ("search_path", db.name),
        ("setting", "ALLOWED_HOSTS"),
        ("powerful_role", "postgres"),
        ("no_president", "council"),
    }


def test_doctor_names_the_privileges_that_a_role_lacks(db):
    db.activate(db.login("stranger"))
    passed, found = doctor()
    assert not passed
    assert found["role", "stranger"]["remedy"] == "GRANT governance_console TO stranger;"
    assert "DELETE, INSERT, SELECT" in found["privilege", "public.entity_labels"]["problem"]
    assert "unchecked" not in {check for check, _subject in found}


@pytest.mark.host("strict")
def test_setup_and_doctor_say_what_stands_before_the_first_approval_on_a_strict_host(db):
    assert "Nothing can be approved on AX-TOPIC" in run("setup", "--uncertain", "FAC-08=AX-TOPIC")
    found = doctor()[1]
    assert "AX-TOPIC" in found["no_axis", "public.axis_registry"]["remedy"]
    assert "give_seat" in found["no_ai_seat", "council"]["remedy"]
    for agent in ("agent:first", "agent:second"):
        run("give_seat", agent, "--kind", "ai", "--reason", "The host asks")
    assert ("no_ai_seat", "council") not in doctor()[1]
