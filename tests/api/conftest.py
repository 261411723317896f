import pytest

from tests.api.support import Caller


@pytest.fixture
def agent(db):
    return Caller()
