import pytest
from django.core.management import CommandError

from governance.audit.models import Event
from governance.core import patience, sql
from governance.host.selectors import catalog
from tests.identity.support import add_units, alias, upgrade
from tests.support.commands import run
from tests.support.marks import both_hosts

SHAPE = """
SELECT table_schema || '.' || table_name || '.' || column_name, data_type, is_nullable, column_default
FROM information_schema.columns WHERE table_schema IN ('public', 'sandbox_tac', 'cutter_governance')
"""
VERSION = ("text", "NO", "'canonical-address-v1'::text")
AUTHORITY = ("text", "YES", "'draft'::text")


def shape():
    return {name: tuple(rest) for name, *rest in (row.values() for row in sql.rows(SHAPE))}


def authorities(table):
    return {row["authority"]: row["count"] for row in sql.rows(f"SELECT authority, count(*) FROM {table} GROUP BY 1")}


def roll_back(name):
    return run("upgrade_host", name, "--rollback")


@pytest.mark.host("documented")
def test_phase_alpha_backfills_units_and_leaves_the_sandbox_null(db):
    addresses = "SELECT id, canonical_address FROM tac_logical_unit ORDER BY id"
    before = sql.rows(addresses)
    run("upgrade_host", "phase-alpha", "--apply")
    assert authorities("tac_logical_unit") == {"draft": 80, "enacted": 6}
    assert authorities("sandbox_tac.logical_unit") == {None: 76}
    assert sql.rows(addresses) == before
    event = Event.objects.get(action="host.upgrade")
    assert (event.subject, event.channel, event.details["rows_filled"]) == ("phase-alpha", "command", 86)


@pytest.mark.host("strict")
def test_phase_alpha_keeps_the_values_of_a_column_that_the_host_already_has(db):
    assert "public.tac_logical_unit.authority is already there" in run("upgrade_host", "phase-alpha", "--apply")
    assert authorities("tac_logical_unit") == {"draft": 86}
    assert authorities("sandbox_tac.logical_unit") == {None: 76}


@both_hosts
def test_upgrades_print_then_add_what_is_missing_and_roll_back_to_exactly_what_was_there(db):
    before = shape()
    assert "lock_timeout" in run("upgrade_host", "phase-alpha") + run("upgrade_host", "eld")
    assert shape() == before
    upgrade("phase-alpha", "eld")
    after = shape()
    for table in ("public.tac_logical_unit", "sandbox_tac.logical_unit"):
        assert after[f"{table}.authority"] == AUTHORITY
        assert after[f"{table}.canonical_address_format_version"] == VERSION
    assert after["public.birth_registry.jsonb_profile"] == ("jsonb", "NO", "'{}'::jsonb")
    assert (
        after["public.birth_registry.owner"]
        == after["public.birth_registry.canonical_address"]
        == ("text", "YES", None)
    )
    assert len(catalog.columns("canonical_address_alias", "cutter_governance")) == 9
    events = Event.objects.count()
    assert "Nothing to do" in run("upgrade_host", "phase-alpha", "--apply")
    assert Event.objects.count() == events
    roll_back("phase-alpha")
    roll_back("eld")
    assert shape() == before
    assert Event.objects.filter(action="host.rollback", subject="phase-alpha").count() == 1


def test_eld_neither_rewrites_the_table_nor_changes_the_birth_trigger(db):
    state = "SELECT pg_relation_filenode('birth_registry'), pg_get_functiondef('fn_birth_registry_auto'::regproc)"
    before = sql.rows(state)
    upgrade("eld")
    assert sql.rows(state) == before
    sql.execute("INSERT INTO workflows (process_code, title) VALUES ('WF-9', 'New')")
    assert sql.value("SELECT jsonb_profile::json FROM birth_registry WHERE entity_code = 'WF-9'") == {}


def test_the_printed_plan_runs_as_it_is_and_can_be_rolled_back(db):
    before = shape()
    with db.connect() as owner:
        owner.execute(run("upgrade_host", "phase-alpha"))
    assert "Nothing to do" in run("upgrade_host", "phase-alpha")
    roll_back("phase-alpha")
    assert shape() == before


@pytest.mark.parametrize(
    ("name", "write", "cause"),
    [
        ("phase-alpha", "UPDATE tac_logical_unit SET authority = 'enacted'", "unit.authority holds data in 1 row"),
        ("phase-alpha", "UPDATE tac_logical_unit SET canonical_address_format_version = 'v2'", "version holds data"),
        ("phase-alpha", "INSERT INTO sandbox_tac.logical_unit (canonical_address) VALUES ('x')", "sandbox_tac"),
        ("phase-alpha", "CREATE INDEX theirs ON tac_logical_unit (authority)", "used by index theirs"),
        ("eld", "UPDATE birth_registry SET owner = 'team:a' WHERE id = 1", "owner holds data in 1 row"),
        ("eld", "UPDATE birth_registry SET canonical_address = 'a'", "canonical_address holds data"),
        ("eld", "UPDATE birth_registry SET jsonb_profile = '{\"a\": 1}'", "jsonb_profile holds data"),
        ("eld", "CREATE VIEW owners AS SELECT owner FROM birth_registry", "view owners"),
    ],
)
def test_rollback_refuses_whole_while_it_would_lose_something(db, name, write, cause):
    add_units()
    upgrade(name)
    sql.execute(write)
    before = shape()
    with pytest.raises(CommandError, match=cause):
        roll_back(name)
    assert shape() == before


def test_rollback_keeps_a_table_of_aliases(addressed):
    alias()
    with pytest.raises(CommandError, match="canonical_address_alias holds data in 1 row"):
        roll_back("phase-alpha")


def test_rollback_keeps_a_column_that_the_host_dropped_and_made_again(db):
    upgrade("eld")
    sql.execute("ALTER TABLE birth_registry DROP COLUMN owner; ALTER TABLE birth_registry ADD COLUMN owner text")
    assert "Kept public.birth_registry.owner" in roll_back("eld")
    assert {"owner", "jsonb_profile"} & set(catalog.columns("birth_registry")) == {"owner"}


@pytest.mark.host("sample", postgres=18)
def test_a_host_without_the_sandbox_or_the_alias_schema_upgrades_and_rolls_back(db):
    sql.execute("DROP SCHEMA sandbox_tac, cutter_governance CASCADE")
    assert "Skipped sandbox_tac.logical_unit.authority" in run("upgrade_host", "phase-alpha", "--apply")
    assert catalog.has_table("canonical_address_alias", "cutter_governance")
    roll_back("phase-alpha")
    assert sql.value("SELECT to_regnamespace('cutter_governance')") is None


def test_a_busy_table_makes_the_upgrade_give_up_with_nothing_changed(db, monkeypatch):
    monkeypatch.setattr(patience, "BACKGROUND_SECONDS", 0.2)
    before = shape()
    with db.connect(autocommit=False) as reader:
        reader.execute("SELECT FROM sandbox_tac.logical_unit")
        with pytest.raises(CommandError, match="holds a lock"):
            run("upgrade_host", "phase-alpha", "--apply")
    assert shape() == before


def test_a_host_without_logical_units_is_told_so(db):
    sql.execute("DROP TABLE tac_logical_unit")
    with pytest.raises(CommandError, match=r"needs the table public\.tac_logical_unit"):
        run("upgrade_host", "phase-alpha", "--apply")
