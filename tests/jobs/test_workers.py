"""Real worker processes, through PgBouncer, as the least-privileged role."""

import signal
import subprocess
from contextlib import contextmanager

import psutil

from governance.assurance.models import Scan
from governance.audit.models import LedgerCheck
from governance.jobs import services
from governance.jobs.models import Job
from tests.console.support import script
from tests.jobs.support import OPEN_GATE, PROGRAM, notes, reaches
from tests.support.commands import environment
from tests.support.concurrency import wait_until
from tests.support.needs import ROOT
from tests.support.pooler import pooling
from tests.support.serving import serving


@contextmanager
def least_privileged(db, size):
    assert script(db, "grants").returncode == 0
    with pooling(db, size=size, users=[db.login("axis_console", "IN ROLE governance_console")]) as pooled:
        yield pooled


@contextmanager
def worker(database, **variables):
    variables = environment(database, "axis_console", **variables)
    with subprocess.Popen([*PROGRAM, "worker"], env=variables, cwd=ROOT, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline()
            yield process
        finally:
            process.kill()


def test_a_job_outlives_a_stopped_and_a_killed_worker_and_is_done_once(db, note, gate, reviewer):
    job = services.start(actor=reviewer, kind=note)
    with least_privileged(db, size=4) as pooled:
        with worker(pooled) as first:
            reaches(job, attempt=1, done=1)
            first.terminate()
            assert first.wait(60) == 0
        assert Job.objects.values_list("state", "deaths").get() == ("waiting", 0)

        with serving(pooled, "serve", "--workers=1", program=PROGRAM, cwd=ROOT, user="axis_console") as console:
            reaches(job, attempt=2, done=1)
            _pages, jobs = sorted(psutil.Process(console.process.pid).children(), key=psutil.Process.create_time)
            jobs.kill()
            # Spares the test the ten silent seconds.
            db.execute("UPDATE governance.jobs_job SET heard_at = heard_at - interval '1 minute'")
            reaches(job, attempt=3, deaths=1)
            gate.execute(OPEN_GATE)
            reaches(job, state="done")
            assert console.stop(signal.SIGTERM) == 0

    assert notes() == ["reviewer python"]


def test_two_workers_on_one_server_connection_do_each_daily_job_once(db):
    with least_privileged(db, size=1) as pooled:
        daily = {"CONSOLE_DAILY_HOUR": "0"}
        with worker(pooled, **daily), worker(pooled, **daily):
            kinds = ["clean_up", "expire_requests", "ledger_check", "scan"]
            wait_until(lambda: Job.objects.filter(finished_at__isnull=False).count() >= len(kinds), seconds=120)

    assert sorted(Job.objects.values_list("kind", "state", "error")) == [(kind, "done", "") for kind in kinds]
    assert [Scan.objects.get().actor, LedgerCheck.objects.get().actor] == ["operator:schedule"] * 2
