import pytest

from governance.council.kinds import KINDS
from governance.host.models import ActionType
from tests.council.support import RenameFacet


@pytest.fixture(autouse=True)
def rename_facet(request, monkeypatch):
    monkeypatch.setitem(KINDS, RenameFacet.kind, RenameFacet())
    if "db" in request.fixturenames:
        request.getfixturevalue("db")
        ActionType.objects.create(pk=RenameFacet.kind, handler_ref="tests", risk_level="high", status="active")


@pytest.fixture
def council(president, reviewer, second_reviewer):
    """Enough seats for a high risk."""
    return president, reviewer, second_reviewer
