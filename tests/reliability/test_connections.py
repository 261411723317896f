"""How the pool comes through an outage. Ending a database's connections stands for a restart."""

import threading
from contextlib import nullcontext

import pytest
from django.db import OperationalError, connection

from governance.core import sql
from governance.core.backend import silence
from governance.core.patience import patient
from governance.host.models import Label
from tests.support.factories import candidate
from tests.support.proxy import proxied


def cut_connections(db):
    db.server.run(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{db.name}'")


def admit(db, allowed):
    db.server.run(f"ALTER DATABASE {db.name} ALLOW_CONNECTIONS {allowed}")


def take_all():
    connection.close()
    connection.pool.open()
    return [connection.pool.getconn(60) for _ in range(connection.pool.max_size)]


@pytest.mark.host("empty")
def test_a_pool_full_of_dead_connections_serves_the_next_request(db):
    for taken in take_all():
        connection.pool.putconn(taken)
    cut_connections(db)

    assert sql.value("SELECT 1") == 1


@pytest.mark.host("empty")
def test_an_outage_is_reported_with_its_cause_and_ends_with_the_next_request(db):
    assert sql.value("SELECT 1") == 1
    connection.close()
    admit(db, False)
    cut_connections(db)

    for _ in range(connection.pool.max_size + 1):
        with pytest.raises(OperationalError, match="not currently accepting connections"):
            sql.value("SELECT 1")
    admit(db, True)

    assert sql.value("SELECT 1") == 1


@pytest.mark.host("empty")
def test_a_request_waits_its_turn_while_the_pool_is_only_busy(db):
    first, *others = take_all()
    threading.Timer(3 * connection.pool.timeout, connection.pool.putconn, [first]).start()

    assert sql.value("SELECT pg_backend_pid()") == first.info.backend_pid
    for taken in others:
        connection.pool.putconn(taken)


@pytest.mark.host("empty")
def test_a_pool_full_of_silent_connections_serves_the_next_request(db):
    with proxied(db) as proxy:
        for taken in take_all():
            connection.pool.putconn(taken)
        proxy.silence()

        assert sql.value("SELECT 1") == 1
        assert connection.pool.get_stats()["returns_bad"] == 1


@pytest.mark.host("empty")
def test_a_statement_that_gets_no_answer_ends_and_a_slow_one_does_not(db, monkeypatch):
    monkeypatch.setattr(silence, "ASK_EVERY_SECONDS", 0.2)
    with proxied(db) as proxy:
        assert sql.value("SELECT 1 FROM pg_sleep(0.6)") == 1
        for limit in (patient(0, silence=0.3), nullcontext()):
            connection.close()
            connection.ensure_connection()
            proxy.silence_at = b"unheard"
            with pytest.raises(OperationalError, match="silent"), limit:
                sql.value("SELECT 'unheard'")


def test_health_and_pages_answer_when_new_connections_are_silent_too(db, client, settings, monkeypatch):
    monkeypatch.setitem(connection.settings_dict["OPTIONS"], "connect_timeout", 2)
    settings.CONSOLE_HEALTH_SECONDS = 0.2
    with proxied(db) as proxy:
        proxy.swallow_new = True
        assert client.get("/healthz").status_code == 503
        reply = client.get("/api/v1/axes", headers={"Authorization": "Bearer any"})
    assert reply.status_code == 503
    assert "not answering" in reply.json()["detail"]


def test_connections_opened_while_the_database_was_read_only_are_replaced(db, reviewer, client_for):
    row, client = candidate(), client_for(reviewer)
    decision = {"id": row.pk, "revision": 1, "action": "approve"}
    db.server.run(f"ALTER DATABASE {db.name} SET default_transaction_read_only = on")
    db.activate()
    refused = client.post("/admin/review/", decision)
    assert (refused.status_code, "read-only" in refused.text) == (503, True)
    for taken in take_all():
        connection.pool.putconn(taken)

    db.server.run(f"ALTER DATABASE {db.name} RESET default_transaction_read_only")
    assert client.post("/admin/review/", decision).status_code == 302
    assert Label.objects.filter(entity_code=row.entity_code, label_code=row.node_id).exists()
