import pytest

from governance.council.kinds import KINDS
from governance.host.models import ActionType
from tests.council.support import RenameFacet, ask


@pytest.fixture
def motion(admin, monkeypatch):
    """An open request that needs the president and two other seats."""
    monkeypatch.setitem(KINDS, RenameFacet.kind, RenameFacet())
    ActionType.objects.create(pk=RenameFacet.kind, handler_ref="tests", risk_level="high", status="active")
    return ask(admin)


@pytest.fixture
def reader(auditor, client_for):
    return client_for(auditor)
