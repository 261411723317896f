import json
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter
from datetime import timedelta
from pathlib import Path

import psutil
import pytest
from django.contrib.auth.models import User
from django.utils import timezone

from governance.assurance.selectors import quality
from governance.audit.models import Event
from governance.console.demo import proposers
from governance.review import sample_bounds as bounds
from governance.review.limits import SHEET_SIZE
from governance.review.models import Assignment, Sample
from governance.review.selectors import sample_frames as frames
from governance.review.selectors import sample_results
from tests.support.commands import manage, run
from tests.support.needs import ROOT
from tests.support.serving import serving, sign_in


@pytest.fixture
def folder():
    """Not under pytest's own folder: as root, the embedded server opens its parents for reading."""
    path = Path(tempfile.mkdtemp(prefix="axis-demo-"))
    yield path
    shutil.rmtree(path)


@pytest.fixture
def installed(folder):
    """The command that runs the console from a built wheel's files, and from nothing in the checkout."""
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    (wheel,) = folder.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(folder / "site")
    (entry_points,) = folder.glob("site/*.dist-info/entry_points.txt")
    module, function = re.search(r"axis-console = (\S+):(\S+)", entry_points.read_text()).groups()
    return (sys.executable, "-c", f"import sys; sys.path.insert(0, 'site'); import {module}; {module}.{function}()")


def left_running(folder):
    return [each for each in psutil.process_iter(["cmdline"]) if str(folder) in " ".join(each.info["cmdline"] or [])]


def test_the_wheels_demo_serves_keeps_decisions_and_leaves_nothing_running(folder, installed):
    def demo():
        return serving(
            None, "demo", program=installed, cwd=folder, CONSOLE_DATA_DIR=str(folder / "data"), SECRET_KEY=""
        )

    def review(console, logins):
        session, _reply = sign_in(console.address, "reviewer", logins["reviewer"])
        text = session.get(f"{console.address}/admin/review/").text
        return session, int(re.search(r"(\d+) left", text)[1]), re.search(r'data-id="(.+?)"', text)[1]

    with demo() as console:
        logins = dict(re.findall(r"^  ([a-z_]+) +(\S+)$", console.log.read_text(), re.MULTILINE))
        assert logins.keys() >= {"reviewer", "president", "admin", "auditor"}
        session, left, shown = review(console, logins)
        assert left > 150
        session.post(f"{console.address}/admin/review/", {"id": shown, "revision": 1, "action": "approve"})
        assert session.get(f"{console.address}/static/review/review.js").ok
        assert "Processes by trigger" in session.get(f"{console.address}/admin/explore/").text
        assert left_running(folder)
        assert console.stop() == 0
    assert not left_running(folder)

    with demo() as console:
        assert review(console, logins)[1] == left - 1
        console.stop(signal.SIGTERM)
    assert not left_running(folder)


def test_the_demo_refuses_any_other_database(db):
    done = manage(db, "demo", check=False)
    assert (done.returncode, "Unset DATABASE_URL" in done.stderr) == (1, True)


@pytest.mark.host("demo")
def test_a_small_sample_of_the_demo_passes_with_room_for_mistakes(db):
    frame = frames.frame(User.objects.get(username="reviewer"), "")
    right = {(note.code, topic) for note in proposers.notes() for topic in note.topics}
    rows = Assignment.objects.filter(zone="candidate", status="active", confidence__gte=0.7)
    wrong_share = sum((row.entity_code, row.node_id) not in right for row in rows) / len(rows)
    assert bounds.most_wrong(len(frame.rows), 20, frames.target_of(frame.axis_codes)) > 20 * wrong_share


@pytest.mark.host("demo")
def test_the_demo_has_weeks_of_sealed_history_a_finished_sample_and_full_sheets(db):
    assert json.loads(run("audit_verify", "--json"))["intact"]
    times = list(Event.objects.order_by("seal__position").values_list("at", flat=True))
    assert times == sorted(times)
    assert times[-1] - times[0] > timedelta(weeks=4)

    per_day = {day: counts.total() for day, counts in quality.decisions_per_day(30).items() if counts}
    decisions = Event.objects.filter(action__in=["assignment.approve", "assignment.reject", "assignment.retract"])
    assert len(per_day) >= 15
    assert sum(per_day.values()) == sum(entry.row_count for entry in decisions)
    assert set(per_day) == {timezone.localdate(entry.at) for entry in decisions}
    then = Assignment.history.as_of(timezone.now() - timedelta(weeks=2))
    assert 0 < then.filter(zone="approved").count() < Assignment.objects.filter(zone="approved").count()

    assert sample_results.result_of(Sample.objects.get()).undecided == 0
    waiting = Counter(Assignment.objects.filter(zone="candidate", status="active").values_list("node", flat=True))
    assert sum(count > SHEET_SIZE for count in waiting.values()) >= 3
