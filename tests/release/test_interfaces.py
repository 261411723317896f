from pathlib import Path

import pytest

from tests.release.interfaces import offered


@pytest.mark.parametrize("release", ["2bee15a"])
def test_all_that_a_release_offered_is_still_offered(db, release):
    released = set(Path(__file__).with_name(f"{release}.txt").read_text("utf-8").splitlines())
    modules = {line.split()[1].partition(":")[0] for line in released if line.startswith("python ")}

    assert sorted(released - offered(modules)) == []
