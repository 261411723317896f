import pytest

from tests.identity.support import add_units, upgrade


@pytest.fixture
def addressed(db):
    """Three logical units, on a host that has the alias table."""
    add_units()
    upgrade("phase-alpha")
