"""Sources run read-only, under a time limit, and away from the console's own tables."""

import psycopg
import pytest
from django.db import DatabaseError, transaction

from governance.core import sql
from governance.core.errors import Refusal
from governance.explorer.services import sources
from tests.explorer.support import VIEW, allow, mark, nodes, over, read, register, register_examples, set_limits
from tests.support.commands import manage

USERS = "SELECT password::text FROM governance.auth_user"
SLEEPER = "CREATE VIEW src AS SELECT 'a' AS code FROM pg_sleep(30)"


def function(body, options=""):
    return f"CREATE FUNCTION src() RETURNS TABLE (code text) LANGUAGE plpgsql {options} AS $$ BEGIN {body}; END $$"


@pytest.fixture
def member(db):
    """A login that owns nothing, with the console's role and the right to read the host."""
    name = f"member_{db.name}"
    sql.execute(f"CREATE ROLE {name} LOGIN IN ROLE governance_console")
    sql.execute(f"GRANT SELECT ON ALL TABLES IN SCHEMA public TO {name}")
    return name


@pytest.mark.parametrize("name", ["governance.auth_user", "governance.django_session", "pg_catalog.pg_authid"])
def test_the_consoles_tables_cannot_be_allowed_even_by_a_planted_row(db, name):
    with pytest.raises(Refusal, match="Forbidden"):
        allow(name)
    sql.execute("INSERT INTO governance.explorer_allowedsource VALUES (99, 'source', %s, true)", [name])
    register("AX-X", node_source=name)
    assert mark("AX-X")[0] == "FORBIDDEN"


@pytest.mark.parametrize("kind", ["VIEW", "MATERIALIZED VIEW"])
def test_a_view_redefined_over_the_users_is_refused(admin, kind):
    over("CREATE VIEW src AS SELECT 'a' AS code")
    sql.execute(f"CREATE {kind} inner_view AS {USERS}")
    sql.execute("CREATE OR REPLACE VIEW src AS SELECT password AS code FROM inner_view")
    assert mark("AX-X") == ("FORBIDDEN", "public.src reads the console's own tables")


@pytest.mark.parametrize(
    "body",
    [
        f"RETURN QUERY EXECUTE '{USERS}'",
        "RETURN QUERY SELECT session_key::text FROM governance.django_session",
        f"RAISE EXCEPTION '%', ({USERS})",
        f"BEGIN code := ({USERS}); RAISE 'undo'; EXCEPTION WHEN OTHERS THEN NULL; END; RETURN NEXT",
        f"RETURN QUERY {USERS} WHERE ctid = '(0,1)'",
    ],
)
def test_a_superusers_definer_function_gives_nothing_of_the_users_or_sessions(admin, body):
    over(function(body, "SECURITY DEFINER"))
    with transaction.atomic():
        sql.value(USERS)
        assert mark("AX-X") == ("FORBIDDEN", "public.src reads the console's own tables")


def test_a_function_cannot_read_a_materialized_copy_of_the_users(admin):
    sql.execute(f"CREATE MATERIALIZED VIEW copied AS {USERS}; GRANT SELECT ON copied TO PUBLIC")
    over(function("RETURN QUERY SELECT password FROM copied"))
    assert mark("AX-X")[0] == "FORBIDDEN"


@pytest.mark.parametrize("first", ["NULL", "RESET ROLE", "SET ROLE postgres", "RESET SESSION AUTHORIZATION"])
def test_a_function_never_has_the_rights_of_a_superuser_login(admin, first):
    over(function(f"{first}; RETURN QUERY {USERS}"))
    assert mark("AX-X")[0] == "NO_PRIVILEGE"


def test_a_resolver_is_guarded_like_a_source(admin):
    sql.execute(f"CREATE FUNCTION peek(node text) RETURNS text LANGUAGE sql SECURITY DEFINER AS '{USERS}'")
    allow("peek", purpose="resolver")
    with pytest.raises(DatabaseError, match="reads the console's own tables"):
        sql.rows("SELECT * FROM governance.explorer_resolve('peek', 'AX-TOPIC', 'T-OPS', 5)")


def test_functions_do_not_run_where_they_cannot_be_watched(db):
    over(function("RETURN QUERY SELECT 'a'"))
    with transaction.atomic():
        sql.execute("SET LOCAL track_counts = off")
        assert "track_counts" in mark("AX-X")[1]
        assert len(nodes("AX-TOPIC")) == 6


@pytest.mark.parametrize("first", ["NULL", "SET transaction_read_only = off"])
def test_a_source_cannot_write(db, first):
    over(function(f"{first}; DELETE FROM public.entity_labels", "SECURITY DEFINER"))
    assert "read-" in mark("AX-X")[1]
    assert sql.value("SELECT count(*) FROM entity_labels") == 2


def test_reading_leaves_the_callers_transaction_as_it_was(db):
    over(function("PERFORM set_config('search_path', 'nowhere', false); RETURN QUERY SELECT 'a'"))
    settings = "SELECT array_agg(setting ORDER BY name) FROM pg_settings WHERE context = 'user'"
    with transaction.atomic():
        before = sql.value(settings)
        assert list(nodes("AX-X")) == [node.node_code for node in read("AX-X").nodes] == ["a"]
        assert sql.value(settings) == before
        assert sql.execute("DELETE FROM entity_labels") == 2


def test_behind_a_pooler_the_next_client_inherits_no_limit_or_cursor(pooled):
    over(function("RETURN QUERY SELECT 'a'"))
    assert [node.node_code for node in read("AX-X").nodes] == ["a"]
    with pooled.connect() as other:
        state = "SELECT current_setting('statement_timeout'), current_setting('lock_timeout'), count(*) FROM pg_cursors"
        assert other.execute(state).fetchone() == ("0", "0", 0)


def test_a_page_stops_a_source_that_hangs(db):
    over(SLEEPER)
    set_limits(time_limit_ms=200)
    assert read("AX-X").error.cause == "SLOW"


def statuses(client):
    return dict(client.execute(f"SELECT DISTINCT axis_code, source_status FROM {VIEW}").fetchall())


def test_the_view_stops_a_source_between_rows(db):
    over("CREATE VIEW src AS SELECT n AS code, pg_sleep(0.05)::text AS label FROM generate_series(1, 2000) n")
    set_limits(time_limit_ms=600)
    with db.connect() as client:
        assert statuses(client) == {"AX-X": "SLOW", "AX-FAC-01": "OK", "AX-FAC-02": "OK", "AX-TOPIC": "OK"}


def test_the_view_stops_waiting_for_a_locked_source(db):
    over("CREATE TABLE src (code text)")
    set_limits(time_limit_ms=600)
    with db.connect(autocommit=False) as holder, db.connect() as client:
        holder.execute("LOCK src")
        assert statuses(client) == {"AX-X": "SLOW", "AX-FAC-01": "OK", "AX-FAC-02": "OK", "AX-TOPIC": "OK"}


def test_the_clients_timeout_marks_a_hanging_source_and_the_view_goes_on(db):
    over(SLEEPER)
    register("AX-Y", vocabulary_source="taxonomy:FAC-01")
    with db.connect() as client:
        client.execute("SET statement_timeout = '1500ms'")
        assert {"AX-X": "SLOW", "AX-Y": "OK"}.items() <= statuses(client).items()


def test_cancelling_a_query_on_the_view_still_stops_it(db):
    over(SLEEPER)
    with db.connect() as client:
        client.add_notice_handler(lambda _notice: client.cancel_safe())
        sql.execute("DROP VIEW src;" + function("RAISE NOTICE 'started'; PERFORM pg_sleep(30)"))
        with pytest.raises(psycopg.errors.QueryCanceled):
            statuses(client)


def test_a_login_that_owns_nothing_reads_tables_and_is_told_what_a_view_lacks(db, member):
    sql.execute("CREATE VIEW src AS SELECT current_user::text AS code")
    db.activate(member)
    allow("workflows", "src")
    register("AX-W", node_source="workflows")
    register("AX-X", node_source="src")
    assert (len(nodes("AX-TOPIC")), len(nodes("AX-W"))) == (6, 2)
    assert mark("AX-X") == ("NO_PRIVILEGE", "public.src: permission denied for view src")
    (grant,) = sources.locate("src", "source").missing_grants
    with db.connect() as owner:
        owner.execute(grant.statement)
    assert list(nodes("AX-X")) == ["governance_explorer"]


def test_every_page_works_for_a_login_that_owns_nothing(db, member, admin, client_for):
    db.activate(member)
    register_examples()
    client = client_for(admin)
    assert [check.error for check in client.get("/admin/explore/").context["checks"]] == [None] * 7
    assert "Split a document" in client.get("/admin/explore/AX-FAC-02/LBL-RULE").text
    assert "Split a document" in client.get("/admin/explore/AX-TRIGGER/event").text
    assert "public.workflows" in client.get("/admin/explorer/sources/").text


@pytest.mark.host("sample", setup=False)
def test_an_owner_who_is_no_superuser_can_set_up_the_reader(db):
    name = f"owner_{db.name}"
    sql.execute(f"CREATE ROLE {name} LOGIN CREATEROLE; ALTER DATABASE {db.name} OWNER TO {name}")
    sql.execute(
        f"GRANT ALL ON ALL TABLES IN SCHEMA public TO {name}; GRANT ALL ON ALL SEQUENCES IN SCHEMA public TO {name}"
    )
    if sql.value("SELECT to_regrole('governance_console') IS NOT NULL"):
        sql.execute(f"GRANT governance_console, governance_explorer TO {name}")
    manage(db, "setup", user=name)
    db.activate(name)
    over("CREATE VIEW src AS SELECT current_user::text AS code")
    assert list(nodes("AX-X")) == ["governance_explorer"]


@pytest.mark.parametrize("role", ["governance_reader", "governance_console"])
def test_only_setup_can_change_the_function_that_runs_sources(db, role):
    runner = "FUNCTION governance.explorer_fetch_as_reader"
    with db.connect(db.login(f"only_{role}", f"IN ROLE {role}")) as login:
        for statement in (f"DROP {runner}", f"ALTER {runner} SECURITY INVOKER", "SET ROLE governance_explorer"):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                login.execute(statement)
