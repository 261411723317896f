import json

import pytest

from tests.support.commands import run
from tests.support.factories import AXIS
from tests.topics.support import Council


@pytest.fixture
def council(db):
    return Council()


@pytest.fixture
def import_file(db, tmp_path):
    """Runs `import_nodes --json` on this content, and gives what it printed."""

    def import_nodes(content, *options, name="topics.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return json.loads(run("import_nodes", tmp_path / name, "--axis", AXIS, "--json", *options))

    return import_nodes
