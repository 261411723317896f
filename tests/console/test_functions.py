import io
import subprocess

import pytest
from django.core.management import call_command

from governance.console.doctor import examine
from governance.console.selectors import functions
from governance.console.services.functions import apply
from governance.core import sql
from governance.core.errors import Refusal

ANSWER = "CREATE OR REPLACE FUNCTION governance.answer({}) RETURNS {} LANGUAGE sql RETURN {};\n"
VIEW = "CREATE OR REPLACE VIEW governance.answers AS SELECT governance.answer() AS value;\n"


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """`edit(text)` writes one more file of definitions."""
    folders = functions.folders()
    monkeypatch.setattr(functions, "folders", lambda: [*folders, tmp_path])
    return (tmp_path / "answer.sql").write_text


def reported():
    return [finding.subject for finding in examine() if finding.check == "definition"]


def may_call(role, function):
    return sql.value("SELECT has_function_privilege(%s, %s, 'EXECUTE')", [role, function])


def test_every_function_and_view_has_a_file_and_a_restored_dump_still_agrees(db):
    present = {name for name, found in functions.installed().items() if found[0].kind != "TRIGGER"}
    assert present == {found.name for found in functions.definitions() if found.kind != "TRIGGER"}
    assert apply() == []

    copy = db.server.create()
    dump = subprocess.run([db.server.bin / "pg_dump", db.url()], check=True, capture_output=True).stdout
    subprocess.run([db.server.bin / "psql", "-q", copy.url()], input=dump, check=True, capture_output=True)
    copy.execute(f"ALTER DATABASE {copy.name} SET search_path = public, governance")
    copy.activate()
    assert functions.differing() == []


def test_doctor_reports_what_was_altered_in_the_database_and_migrate_restores_it(db):
    db.execute("""
        CREATE OR REPLACE FUNCTION governance.band_of(confidence numeric) RETURNS integer LANGUAGE sql RETURN 0;
        ALTER FUNCTION governance.assignment_guard SECURITY INVOKER;
        CREATE FUNCTION governance.has_provenance(text) RETURNS text LANGUAGE sql RETURN '';
        DROP VIEW governance.assignments_and_tags""")
    names = ["assignment_guard", "assignments_and_tags", "band_of", "has_provenance"]
    assert sorted(reported()) == [f"governance.{name}" for name in names]

    call_command("migrate", stdout=io.StringIO())

    assert reported() == []
    assert sql.value("SELECT governance.band_of(0.75)") == 7
    assert sql.value("""SELECT governance.has_provenance('{"ts": 1}')""") is True


def test_an_edited_file_is_applied_and_keeps_grants_and_dependants(db, edit):
    edit(VIEW + ANSWER.format("", "integer", 1))
    assert reported() == ["governance.answers", "governance.answer"]
    apply()
    assert may_call("governance_console", "governance.answer()")
    assert not may_call("governance_agent", "governance.answer()")
    db.execute("CREATE VIEW public.ours AS TABLE governance.answers")
    db.execute("GRANT EXECUTE ON FUNCTION governance.answer TO governance_agent")

    edit(VIEW + ANSWER.format("", "integer", 2))
    assert [definition.name for definition in apply()] == ["governance.answer"]
    assert sql.value("TABLE public.ours") == 2

    edit(VIEW + ANSWER.format("", "text", "'two'"))
    with pytest.raises(Refusal, match="view ours depends"):
        apply()
    assert sql.value("TABLE public.ours") == 2

    db.execute("DROP VIEW public.ours")
    edit(ANSWER.format("", "text", "'two'"))
    apply()
    assert sql.value("SELECT to_regclass('governance.answers')") is None
    edit(ANSWER.format("given text", "text", "given"))
    apply()
    assert sql.value("SELECT to_regprocedure('governance.answer()')") is None
    assert may_call("governance_agent", "governance.answer(text)")


def test_a_file_can_hold_a_trigger_and_a_mistake_in_it_changes_nothing(db, edit):
    trigger = """CREATE OR REPLACE TRIGGER governance_shut BEFORE DELETE
        ON governance.explorer_supply EXECUTE FUNCTION governance.refuse('shut');\n"""
    edit(trigger + ANSWER.format("", "integer", "governance.nothing()"))
    with pytest.raises(Refusal, match=r"answer cannot be brought up to date.*nothing"):
        apply()
    db.execute("DELETE FROM governance.explorer_supply")

    edit(trigger)
    apply()
    with pytest.raises(Exception, match="shut"):
        db.execute("DELETE FROM governance.explorer_supply")
    edit("CREATE FUNCTION answer() RETURNS integer RETURN 1;")
    with pytest.raises(ValueError, match="expected CREATE OR REPLACE"):
        apply()
