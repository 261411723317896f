"""A ledger verifies the same wherever and whenever it is read."""

import os
import subprocess

import pytest

from governance.audit import host_writes
from governance.audit.ledger import digests, selectors, services
from governance.core import sql
from governance.host.models import Edge
from governance.review.services import approve, retract
from tests.audit.support import act, problems, tamper
from tests.support.factories import OPERATOR, candidate

SETTINGS = {
    "TimeZone": "Asia/Kathmandu",
    "DateStyle": "ISO, DMY",
    "extra_float_digits": "-10",
    "bytea_output": "escape",
    "IntervalStyle": "sql_standard",
}


@pytest.fixture
def head(reviewer):
    """A ledger over floats, ranges, decimals, JSON and accented text."""
    row = candidate(evidence={"Điều": [1.10, "phối"], "a": None})
    approve(actor=reviewer, ids=[row.pk], reason="Rõ ràng")
    retract(actor=reviewer, ids=[row.pk], reason="Nhầm")
    ends = {"source_collection": "taxonomy", "source_id": 1, "target_collection": "taxonomy", "target_id": 2}
    with act():
        host_writes.insert(Edge, edge_type="RELATED", weight=0.123456789012345, **ends)
    return selectors.head()[1]


def verified_head():
    check = services.verify(actor=OPERATOR)
    assert check.problems == []
    return check.head


def test_session_settings_change_no_digest(db, head, settings):
    layouts = {digests.layout_of(table): range(100) for table in digests.sealed_tables()}
    before = digests.of_rows(layouts), digests.of_requests(range(10))
    sql.execute("SET DateStyle = 'German'; SET TimeZone = 'America/St_Johns'")
    assert (digests.of_rows(layouts), digests.of_requests(range(10))) == before

    tamper(db, *(f"ALTER DATABASE {db.name} SET {name} = '{value}'" for name, value in SETTINGS.items()))
    settings.TIME_ZONE = "Asia/Ho_Chi_Minh"
    db.activate()
    assert verified_head() == head


def test_it_verifies_after_a_dump_is_restored_on_postgresql_18_with_another_collation(db, head, servers):
    newer = servers(18)
    newer.copy_of("sample", True)  # Makes the console's roles there.
    restored = type(db)(newer, "restored")
    newer.run("CREATE DATABASE restored TEMPLATE template0 LOCALE_PROVIDER builtin BUILTIN_LOCALE 'C.UTF-8'")
    environment = os.environ | {"PGTZ": "Pacific/Chatham"}
    dump = subprocess.run([newer.bin / "pg_dump", db.url()], check=True, capture_output=True, env=environment)
    load = [newer.bin / "psql", "-q", "-v", "ON_ERROR_STOP=1", restored.url()]
    subprocess.run(load, input=dump.stdout, check=True, capture_output=True)

    restored.activate()
    assert sql.value("SHOW server_version").startswith("18")
    assert verified_head() == head


def test_it_verifies_after_a_release_adds_a_column_with_a_default(db, reviewer, monkeypatch):
    def earlier_layout(table, layout_of=digests.layout_of):
        return digests.Layout(table, layout_of(table).columns.replace(" decided_at", ""))

    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(digests, "layout_of", earlier_layout)
        approve(actor=reviewer, ids=[candidate().pk])
    sql.execute("ALTER TABLE governance.review_historicalassignment DROP decided_at CASCADE")
    sql.execute("ALTER TABLE governance.review_historicalassignment ADD decided_at timestamptz DEFAULT now()")
    approve(actor=reviewer, ids=[candidate(2).pk])
    assert problems() == []


def test_a_seal_names_only_the_tables_that_it_has_rows_in_so_a_release_can_add_more(head):
    assert selectors.entries_after()[-1].covers["tables"].keys() == {"audit_event", "audit_historicaledge"}


def test_it_verifies_after_columns_are_widened_or_added(db, head):
    tamper(
        db,
        "DROP VIEW governance.sample_marks CASCADE",
        "ALTER TABLE governance.review_historicalassignment ALTER revision TYPE bigint, ADD later text DEFAULT 'x'",
        "ALTER TABLE governance.council_historicalseat ALTER name TYPE text",
        "ALTER TABLE approval_requests ALTER title TYPE text, ALTER source_context TYPE jsonb, ADD later int DEFAULT 1",
    )
    assert verified_head() == head


def test_the_canonical_form_is_the_one_that_released_ledgers_use(db):
    tamper(
        db,
        "INSERT INTO governance.audit_event (id, at, action, actor, channel, reason, row_count, details)"
        """ VALUES (1000, '2020-01-02 03:04:05.678+07', 'a.b', 'ai', 'web', 'Điều', 2, '{"b": 1.50, "a": []}')""",
    )
    layout = digests.Layout("audit_event", "action actor actor_id at details reason row_count")
    covers = digests.of_rows({layout: [1000]})[1000]
    assert (
        digests.link(digests.GENESIS, 1000, covers)
        == "3cf3f9922a7623022ac8920d1d2f8ea7de83176dbc499aa49185d4ccddc0a43e"
    )
