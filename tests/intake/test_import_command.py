import json

import pytest
from django.core.management import CommandError

from governance.audit.models import Event
from governance.review.models import Assignment
from tests.intake.support import jsonl, row
from tests.support import needs
from tests.support.commands import manage, run
from tests.support.factories import AXIS

KEYS = ("added", "quarantined", "superseded", "unchanged")


@pytest.mark.host("documented+archaeology")
def test_real_candidates_import_once(db):
    def imported():
        printed = run("import_candidates", needs.shared("archaeology/candidates.jsonl"), "--axis", AXIS, "--json")
        return [json.loads(printed)[key] for key in KEYS]

    assert imported() == [3417, 69, 0, 0]
    before = Event.objects.count(), Assignment.history.count()
    assert imported() == [0, 0, 0, 3486]
    assert (Event.objects.count(), Assignment.history.count()) == before


def test_a_dry_run_counts_and_writes_nothing(db, tmp_path):
    path = tmp_path / "rows.jsonl"
    path.write_text(jsonl(row(1, confidense=0.4), row(2, provenance=None)))
    printed = run("import_candidates", path, "--axis", AXIS, "--dry-run")
    assert "1 added, 1 quarantined, 0 superseded, 0 unchanged." in printed
    assert "Columns not read: confidense." in printed
    assert "Nothing was written" in printed
    assert not Assignment.objects.exists()


def test_a_bad_file_fails_with_its_problems_as_text_and_as_json(db, tmp_path):
    path = tmp_path / "rows.jsonl"
    path.write_text(jsonl(row(1), row(2, "T-NONE")))
    done = manage(db, "import_candidates", path, "--axis", AXIS, "--json", check=False)
    assert done.returncode == 1
    assert "Line 2, column node_ref: There is no topic T-NONE." in done.stderr
    assert json.loads(done.stdout)["problems"] == [
        {"line": 2, "column": "node_ref", "cause": "There is no topic T-NONE."}
    ]
    assert not Assignment.objects.exists()


@pytest.mark.parametrize(
    ("name", "axis", "cause"), [("absent.csv", AXIS, "does not exist"), ("rows.jsonl", "AX-NO", "no axis AX-NO")]
)
def test_a_wrong_argument_is_named(db, tmp_path, name, axis, cause):
    (tmp_path / "rows.jsonl").write_text(jsonl(row(1)))
    with pytest.raises(CommandError, match=cause):
        run("import_candidates", tmp_path / name, "--axis", axis)
