"""How the pool comes through an outage. Ending a database's connections stands for a restart."""

import threading

import pytest
from django.db import OperationalError, connection

from governance.core import sql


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
