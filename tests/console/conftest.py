import pytest

from tests.support.postgres import Database, Server


@pytest.fixture
def new_server(django_db_blocker):
    """`new_server(18)` is a server of this test's own, which has none of the console's roles."""
    started = []

    def start(version=16):
        started.append(Server(version))
        return started[-1]

    with django_db_blocker.unblock():
        yield start
        for server in started:
            Database(server, "postgres").activate()
            server.stop()
