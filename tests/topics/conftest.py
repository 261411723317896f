import pytest

from tests.topics.support import Council


@pytest.fixture
def council(db):
    return Council()
