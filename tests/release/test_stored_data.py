"""2bee15a.sql.xz is pg_dump's output for that commit's demo, after one sign-in, one new token and a ledger check."""

import json
import lzma
from pathlib import Path

import pytest
from django.conf import settings
from django.contrib.auth.models import User
from django.test import Client
from psycopg import sql

from governance.host.models import Label
from governance.review.models import Assignment
from governance.review.services import approve, retract
from tests.console.support import assert_pages_open, doctor, tool
from tests.support.commands import run
from tests.support.factories import PASSWORD

TOKEN = "axc_NAiTQ4VwefGmzdkSWNrPMKGlGxGiVmccm6C8rJw8Els5hklt33C3bjGK"
SESSION = "m4ebm2h35t3wjkl30gxu279izts6vv4p"
HEAD = "f3c917625f776988984f2fda487da305cdd710a96bbd729c758ed99ef6a834b9"
LOGINS = ("reviewer", "second_reviewer", "president", "admin", "auditor")
ROLES = """CREATE ROLE governance_console; CREATE ROLE governance_agent; CREATE ROLE governance_reader;
           GRANT governance_reader TO governance_console;"""
COLUMNS = """SELECT table_schema, table_name, array_agg(column_name::text)
             FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
             WHERE table_type = 'BASE TABLE' AND table_schema NOT IN ('pg_catalog', 'information_schema')
             GROUP BY 1, 2"""


def restore(db):
    # Roles belong to the server, and an earlier test may have made them.
    tool(db, "psql", "-X", db.url(), text=ROLES)
    dump = lzma.decompress(Path(__file__).with_name("2bee15a.sql.xz").read_bytes()).decode()
    restored = tool(db, "psql", "-X", "-v", "ON_ERROR_STOP=1", "--single-transaction", db.url(), text=dump)
    assert restored.returncode == 0, restored.stderr


def rows_of(db, tables):
    """Each table's rows, in the columns that the release had."""
    found = {}
    with db.connect() as other:
        for schema, table, columns in tables:
            query = sql.SQL("SELECT ROW({})::text FROM {}").format(
                sql.SQL(", ").join(map(sql.Identifier, columns)), sql.Identifier(schema, table)
            )
            found[table] = {row for (row,) in other.execute(query)}
    return found


@pytest.mark.host("empty")
def test_a_released_database_opens_whole_after_setup(db):
    restore(db)
    with db.connect() as other:
        tables = other.execute(COLUMNS).fetchall()
    before = rows_of(db, tables)
    assert all(before[table] for table in ("axis_assignment", "entity_labels", "apr_approvals", "api_token"))

    run("setup")

    after = rows_of(db, tables)
    assert {table: lost for table, rows in before.items() if (lost := sorted(rows - after[table])[:3])} == {}
    assert json.loads(run("audit_verify", "--expect-head", HEAD, "--json"))["intact"]
    assert doctor()[0]
    with db.connect() as other:
        assert not other.execute("SELECT FROM pg_proc WHERE proowner = 'governance_reader'::regrole").rowcount

    # The session and the token are given more time, since both have a fixed last day.
    db.execute("""UPDATE governance.django_session SET expire_date = now() + interval '1 hour';
                  SET session_replication_role = replica;
                  UPDATE governance.api_token SET created_at = now(), expires_at = now() + interval '1 day'""")
    assert Client(headers={"Authorization": f"Bearer {TOKEN}"}).get("/api/v1/assignments").status_code == 200
    signed_in = Client()
    signed_in.cookies[settings.SESSION_COOKIE_NAME] = SESSION
    assert signed_in.get("/admin/review/").status_code == 200

    reviewer = User.objects.get(username="reviewer")
    active = Assignment.objects.filter(status="active").order_by("pk")
    old, new = active.filter(zone="approved")[0], active.filter(zone="candidate", confidence__gte=0.7)[0]
    assert_pages_open(signed_in, old.entity_code, old.node_id)
    retract(actor=reviewer, ids=[old.pk], reason="After the upgrade")
    approve(actor=reviewer, ids=[new.pk], reason="After the upgrade")
    labelled = [
        Label.objects.filter(entity_code=row.entity_code, label_code=row.node_id).exists() for row in (old, new)
    ]
    assert labelled == [False, True]
    assert json.loads(run("audit_verify", "--expect-head", HEAD, "--json"))["intact"]

    # Last, since signing in rehashes a password with the tests' quick hasher, which ends the old session.
    for name in LOGINS:
        assert Client().post("/admin/login/", {"username": name, "password": PASSWORD}).status_code == 302, name
