"""The console on a PostgreSQL that is set up as its administrators like it."""

import logging
from datetime import timedelta

import pytest
from django.db import DataError, IntegrityError
from django.urls import reverse
from django.utils import timezone

from governance.audit.ledger.services import verify
from governance.console.doctor import Level, structure
from governance.core import moments, sql
from governance.core.errors import DatabaseRefusal
from governance.core.transactions import service
from governance.host.models import Label, Request
from governance.identity.services import aliases
from governance.review.services import approve, reject, retract
from governance.topics import services as topics
from governance.ui.links import url_of
from tests.api.support import Caller
from tests.console.support import assert_pages_open, doctor
from tests.support.commands import run
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, person, unit
from tests.support.pooler import pooling

WITHOUT_IDENTITY = """
SELECT c.oid::regclass::text FROM pg_class c
WHERE relkind = 'r' AND relpersistence = 'p' AND relnamespace::regnamespace::text IN ('governance', 'public')
  AND relreplident <> 'f'
  AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND (indisprimary OR indisreplident))
"""
TIMES = """
SELECT c.oid::regclass::text AS table, attname AS column, atttypid = 'tstzrange'::regtype AS is_range
FROM pg_attribute JOIN pg_class c ON c.oid = attrelid AND relkind = 'r'
WHERE relnamespace::regnamespace::text IN ('public', 'cutter_governance') AND NOT attisdropped
  AND atttypid IN ('timestamptz'::regtype, 'tstzrange'::regtype)
"""
SEALED_TIMES = {"approval_requests": ("date_created", "reviewed_at", "applied_at"), "apr_approvals": ("created_at",)}


def configure(db, **settings):
    for name, value in settings.items():
        db.execute(f"ALTER DATABASE {db.name} SET {name} = '{value}'")
    db.activate()


def test_a_publication_of_all_tables_stops_nothing_and_doctor_sees_a_table_that_would(db, reviewer):
    assert sql.column(WITHOUT_IDENTITY) == []
    db.execute("CREATE PUBLICATION everything FOR ALL TABLES")
    first, second, third = candidates(3)
    for row in (first, second):
        approve(actor=reviewer, ids=[row.pk])
    retract(actor=reviewer, ids=[first.pk], reason="A slip")
    reject(actor=reviewer, ids=[third.pk], reason="No")
    run("scan")
    passed, found = doctor()
    assert (passed, found["publication", "everything"]["level"]) == (True, "notice")

    db.execute("ALTER TABLE entity_labels REPLICA IDENTITY NOTHING")
    db.execute(doctor()[1]["publication", "public.entity_labels"]["remedy"])
    retract(actor=reviewer, ids=[second.pk], reason="A slip")


def test_unusual_defaults_change_nothing_even_behind_a_pooler(db, admin, client_for):
    rows, people = candidates(6), [person(f"reviewer{number}", "reviewer") for number in range(6)]
    configure(
        db,
        default_transaction_isolation="repeatable read",
        DateStyle="SQL, DMY",
        IntervalStyle="sql_standard",
        TimeZone="America/St_Johns",
        standard_conforming_strings="off",
        bytea_output="escape",
        lock_timeout="1h",
    )
    assert run("setup").startswith("The console is set up.")
    with pooling(db, size=3) as pooled:
        pooled.activate()
        outcomes = race(
            *(lambda p=p, row=row: approve(actor=p, ids=[row.pk]) for p, row in zip(people, rows, strict=True))
        )
        assert [outcome.decided for outcome in outcomes] == [1] * 6
        assert sql.value("SHOW transaction_isolation") == "read committed"
        assert abs(Request.objects.latest("pk").applied_at - timezone.now()) < timedelta(minutes=10)
        passed, found = doctor()
        assert (passed, [key for key in found if key[0] in {"unchecked", "function"}]) == (True, [])
        assert "intact" in run("audit_verify")
        assert_pages_open(client_for(admin), unit(1), "T-BACKUP")
        with pooled.connect() as other:
            inherited = "SELECT current_setting('DateStyle'), current_setting('lock_timeout')"
            assert other.execute(inherited).fetchone() == ("SQL, DMY", "1h")
        db.activate()


@pytest.mark.parametrize("zone", ["Asia/Ho_Chi_Minh", "<+07>-07"])
def test_timestamp_columns_get_the_hosts_time_and_may_be_converted(db, reviewer, zone):
    configure(db, TimeZone=zone)
    columns = [(table, column) for table, names in SEALED_TIMES.items() for column in names]
    for table, column in [*columns, ("entity_labels", "assigned_at")]:
        db.execute(f"ALTER TABLE {table} ALTER {column} TYPE timestamp")
    row = candidate()
    approve(actor=reviewer, ids=[row.pk])

    def check_times():
        with db.connect() as host:
            for table, column in [*columns, ("entity_labels", "assigned_at")]:
                (seconds,) = host.execute(f"SELECT extract(epoch FROM now() - max({column})) FROM {table}").fetchone()
                assert 0 <= seconds < 600, column
        label = Label.objects.get(entity_code=row.entity_code, label_code=row.node_id)
        assert label.assigned_at == label.history.get().assigned_at
        assert abs(label.assigned_at - timezone.now()) < timedelta(minutes=10)

    check_times()
    ledger = run("audit_verify")
    remedies = [finding["remedy"] for (check, _subject), finding in doctor()[1].items() if check == "column_type"]
    assert len(remedies) == 5
    for remedy in remedies:
        db.execute(remedy)
        assert run("audit_verify") == ledger
    check_times()
    db.execute("UPDATE apr_approvals SET created_at = created_at + interval '1 hour'")
    assert [problem["kind"] for problem in verify(actor=reviewer).problems] == ["vote_edited"]


@pytest.mark.host("strict+extras")
def test_no_time_that_the_host_can_hold_breaks_a_page(db, admin, client_for, settings, tmp_path):
    settings.TIME_ZONE = "Pacific/Kiritimati"
    configure(db, TimeZone="Pacific/Pago_Pago")
    client, agent = client_for(admin), Caller()
    edge = topics.link(actor=admin, code="LBL-102", other_code="LBL-001", kind="RELATED", reason="Alike")
    aliases.add(actor=admin, text="D38-DIEU99-S1", target="D38-DIEU32-S1", kind="rename", reason="Moved")
    pages = [url_of("entity", code) for code in ("LBL-102", "WF-001")] + [url_of("topic", "LBL-102")]
    pages += [url_of("request", "AXR-TOPIC-01"), "/admin/audit/host-requests/", "/admin/search/?q=D38-DIEU99-S1"]
    pages += ["/admin/audit/host-requests/?format=csv", reverse("admin:identity_alias_changelist")]

    for moment, span in [
        ("9999-12-31 23:59:59+00", "empty"),
        ("0044-03-15 BC", '["0044-03-15 BC",12000-01-01)'),
        ("-infinity", "(,)"),
        ("infinity", "[-infinity,infinity]"),
    ]:
        with db.connect() as host:
            host.execute("SET session_replication_role = replica")
            for column in sql.rows(TIMES):
                host.execute(
                    "UPDATE {table} SET {column} = %s".format(**column), [span if column["is_range"] else moment]
                )
        for page in pages:
            reply = client.get(page)
            assert reply.status_code == 200, page
            assert reply.getvalue()
        assert all(agent.get(path).status_code == 200 for path in ("labels", "axes", "requests"))

    assert_pages_open(client, "WF-001", "LBL-101")
    for command in (["scan"], ["export_labels", tmp_path / "labels.csv"], ["export_labels", tmp_path / "labels.xlsx"]):
        run(*command)
    assert sql.value("SELECT '-infinity'::timestamp") == moments.BEGINNING
    assert "forever" in client.get(pages[1]).text
    topics.unlink(actor=admin, code="LBL-102", edge_id=edge.pk, reason="Not alike")
    assert sql.value("SELECT lower_inf(valid_time) FROM public.universal_edges WHERE id = %s", [edge.pk])


def test_each_database_error_is_named_and_only_the_hosts_count_as_refusals(db, reviewer, client_for, caplog):
    row, client = candidate(), client_for(reviewer)
    client.raise_request_exception = False

    def approval_after(statement):
        db.execute(
            f"CREATE OR REPLACE FUNCTION hinder() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {statement}; END $$;"
            " CREATE OR REPLACE TRIGGER hinder BEFORE INSERT ON entity_labels EXECUTE FUNCTION hinder()"
        )
        reply = client.post("/admin/review/", {"id": row.pk, "revision": 1, "action": "approve", "reason": "Typed"})
        assert "Typed" in reply.text
        return reply

    for statement, status, cause in [
        ("PERFORM 1 / 0", 200, "The database refused this: division by zero"),
        ("RAISE disk_full", 503, "disk is full"),
        ("RAISE out_of_memory", 503, "out of memory"),
        ("RAISE data_corrupted USING MESSAGE = 'invalid page'", 503, "invalid page"),
        ("PERFORM FROM gone", 503, "axis-console doctor"),
    ]:
        reply = approval_after(statement)
        assert (reply.status_code, cause in reply.text) == (status, True), statement
    sql.execute("SET statement_timeout = '2s'")
    assert "statement timeout" in approval_after("PERFORM pg_sleep(60)").text

    for statement, error in [
        ("SELECT 1 / 0", DataError),
        ("SELECT 'x'::integer", DataError),
        ("INSERT INTO governance.audit_event DEFAULT VALUES", IntegrityError),
    ]:
        caplog.clear()
        with pytest.raises(error):
            service(sql.execute)(statement)
        (logged,) = (record for record in caplog.records if record.levelno == logging.ERROR)
        assert logged.fields["sqlstate"]
    with pytest.raises(DatabaseRefusal, match="too long"):
        service(sql.execute)("UPDATE public.taxonomy SET name = repeat('x', 1000)")


def test_a_renamed_column_breaks_review_only_if_doctor_reports_an_error(db, reviewer, client_for):
    candidate()
    client = client_for(reviewer)
    client.raise_request_exception = False
    columns = sql.rows(
        "SELECT attrelid::regclass::text AS table, attname AS column FROM pg_attribute WHERE attnum > 0"
        " AND attrelid IN ('information_unit'::regclass, 'unit_version'::regclass, 'collection_registry'::regclass)"
    )
    errors = set()
    for column in columns:
        db.execute("ALTER TABLE {table} RENAME {column} TO renamed".format(**column))
        if any(finding.level == Level.ERROR for finding in structure.tables()):
            errors.add("{table}.{column}".format(**column))
        else:
            assert client.get("/admin/review/").status_code == 200, column
        db.execute("ALTER TABLE {table} RENAME renamed TO {column}".format(**column))
    assert "unit_version.body" in errors
    assert len(errors) < len(columns) / 2


def test_doctor_finds_a_foreign_key_that_the_host_dropped_or_disabled(db):
    def broken():
        return {table: finding["remedy"] for (check, table), finding in doctor()[1].items() if check == "foreign_key"}

    assert broken() == {}
    db.execute(
        "CREATE TABLE new_rules (LIKE label_rules INCLUDING CONSTRAINTS INCLUDING INDEXES);"
        " DROP TABLE label_rules CASCADE; ALTER TABLE new_rules RENAME TO label_rules;"
        " ALTER TABLE taxonomy DISABLE TRIGGER ALL"
    )
    remedies = broken()
    assert set(remedies) == {"public.label_rules", "public.taxonomy"}
    db.execute(" ".join(remedies.values()))
    assert broken() == {}


def test_the_backup_role_can_read_all_that_the_console_makes_and_write_nothing(db):
    db.execute("CREATE TABLE governance.added_later (id serial PRIMARY KEY)")
    held = sql.rows(
        "SELECT relname, has_table_privilege('governance_backup', oid, 'SELECT') AS reads,"
        " has_table_privilege('governance_backup', oid, 'INSERT, UPDATE, DELETE, TRUNCATE') OR relrowsecurity AS more"
        " FROM pg_class WHERE relnamespace = 'governance'::regnamespace AND relkind IN ('r', 'p', 'S')"
    )
    assert len(held) > 50
    assert [row["relname"] for row in held if row["more"] or not row["reads"]] == []
