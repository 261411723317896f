"""`db` gives each test a database of its own, on which it commits for real.

By default that is the sample host, set up with the reviewed axis AX-TOPIC. The marker
`@pytest.mark.host(profile, setup=True, postgres=16)` chooses another: "sample", "demo", "empty", or the
stand-ins for someone else's database, "documented" and "strict". `marks.both_hosts` runs a test on those two.

A profile takes options, as in "strict+extras+C":

- `C`, on any profile: the database has LOCALE 'C', in which `lower` and `upper` know only ASCII.
- `extras`, on a stand-in: an issue log, event types, ownership tables and a hand-written node contract.
- `archaeology`, on a stand-in: real records and topics from ../shared, in place of tests.support.catalogue's.
"""

import gc
import os

import pytest
from django.contrib.contenttypes.models import ContentType
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck, settings

from tests.support import factories
from tests.support.postgres import Database, Server

pytest_plugins = ["tests.support.browser", "tests.support.pooler"]

# Migrations build a thousand model classes, and at the default threshold the collector walks them over and over.
gc.set_threshold(50_000)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# These take from 20 seconds to 4 minutes. One that started last would keep its worker busy after the other is done.
LONGEST_FIRST = (
    "tests/acceptance/test_sheets.py",
    "tests/reliability/test_soak.py",
    "tests/site/test_accessibility.py",
    "tests/reliability/test_benchmark.py",
    "tests/reliability/test_state_machine.py",
    "tests/intake/test_tutorial.py",
    "tests/acceptance/",
    "tests/console/test_demo.py",
)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    def place(item):
        return next((n for n, start in enumerate(LONGEST_FIRST) if item.nodeid.startswith(start)), len(LONGEST_FIRST))

    items.sort(key=place)


@pytest.fixture(autouse=True)
def _default_language():
    """A request through the test client leaves its language active in this thread."""
    yield
    translation.deactivate()


@pytest.fixture(scope="session")
def servers():
    """`servers(18)` is this run's PostgreSQL 18, started on first use."""
    started = {}

    def server(version=None):
        version = version or int(os.environ.get("TEST_POSTGRES", "16"))
        if version not in started:
            started[version] = Server(version)
        return started[version]

    yield server
    for running in started.values():
        running.stop()


@pytest.fixture(scope="session")
def django_db_setup():
    """Keeps pytest-django from making a database out of the models."""


@pytest.fixture
def db(request, servers, django_db_blocker):
    marker = request.node.get_closest_marker("host") or pytest.mark.host("sample").mark
    profile = getattr(request, "param", None) or marker.args[0]
    server = servers(marker.kwargs.get("postgres"))
    with django_db_blocker.unblock():
        database = server.copy_of(profile, marker.kwargs.get("setup", not profile.startswith("empty")))
        database.activate()
        ContentType.objects.clear_cache()
        yield database
        Database(server, "postgres").activate()
        server.drop(database)


@pytest.fixture
def reviewer(db):
    return factories.person("reviewer", "reviewer")


@pytest.fixture
def second_reviewer(db):
    return factories.person("second_reviewer", "reviewer")


@pytest.fixture
def president(db):
    return factories.person("president", "president")


@pytest.fixture
def admin(db):
    return factories.person("admin", "admin")


@pytest.fixture
def auditor(db):
    return factories.person("auditor", "auditor")


@pytest.fixture
def client_for(db):
    """`client_for(user)` is a test client signed in as that user."""

    def signed_in(user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in
