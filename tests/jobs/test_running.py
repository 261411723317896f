from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.sessions.models import Session
from django.db import DatabaseError, transaction
from django.utils import timezone

from governance.core import sql
from governance.core.actors import Channel, through
from governance.core.errors import NotAllowed, Refusal
from governance.core.patience import patient
from governance.jobs import kinds, services
from governance.jobs.jobs import CleanUp
from governance.jobs.models import Chunk, Job, StoredFile
from governance.jobs.selectors import files
from governance.jobs.services import running, upkeep
from governance.jobs.worker import run_waiting
from tests.console.support import doctor
from tests.jobs.support import OPEN_GATE, notes, reaches
from tests.support.concurrency import race, wait_until
from tests.support.factories import person

LONG_AGO = datetime(2020, 1, 1, tzinfo=UTC)


def test_a_job_runs_once_as_its_actor_and_keeps_its_report_and_file(note, reviewer, auditor, admin, client_for):
    with through(Channel.WEB):
        job, again = (services.start(actor=reviewer, kind=note, args={"text": "<b>"}) for _click in range(2))
    assert (job.pk, notes()) == (again.pk, [])
    with pytest.raises(NotAllowed):
        services.start(actor=auditor, kind=note)

    run_waiting()

    assert notes() == ["reviewer web"]
    client, address = client_for(reviewer), f"/admin/jobs/{job.pk}/"
    for page in (client.get(address).text, client.get("/admin/jobs/").text):
        assert "Notes written: 1." in page
        assert "Note &lt;b&gt;" in page
    assert client.get(f"{address}file/").getvalue() == b"a" * 700_000 + b"b" * 700_000
    assert [client_for(user).get(f"{address}file/").status_code for user in (auditor, admin)] == [403, 200]
    assert "The job had already ended" in client.post(f"{address}cancel/", follow=True).text

    stored = Job.objects.get().file
    assert [files.find(key, user) for key, user in ((stored.pk, reviewer), (stored.pk, admin), ("x", reviewer))] == [
        stored,
        None,
        None,
    ]
    Chunk.objects.filter(number=1).delete()
    with pytest.raises(Refusal, match="no longer kept"):
        list(files.chunks(stored))


def test_a_job_that_fails_changes_nothing_and_says_why(note, reviewer, caplog):
    leaver = person("leaver", "reviewer")
    started = [services.start(actor=reviewer, kind=note, args={"end": end}) for end in ("refuse", "break")]
    started += [services.start(actor=leaver, kind=note), services.start(actor=reviewer, kind=note)]
    Job.objects.filter(pk=started[-1].pk).update(kind="dropped")
    type(leaver).objects.filter(pk=leaver.pk).update(is_active=False)

    run_waiting()

    refused, broken, unauthorised, unknown = Job.objects.filter(state="failed").order_by("pk")
    assert notes() == []
    assert (refused.error, refused.report, refused.file.size) == ("Not <today>.", {"notes": 1}, 1_400_000)
    assert ("secret" in broken.error, "KeyError" in caplog.text, broken.file) == (False, True, None)
    assert "needs one of these roles" in unauthorised.error
    assert "no such kind" in unknown.error


def test_small_work_is_done_at_once_and_slow_work_is_taken_back_and_queued(db, note, reviewer, settings):
    quick = services.run_or_start(actor=reviewer, kind=note)
    assert (quick.pk, quick.state, quick.report, len(notes())) == (None, "done", {"notes": 1}, 1)
    with pytest.raises(Refusal, match="today"):
        services.run_or_start(actor=reviewer, kind=note, args={"end": "refuse"})

    settings.CONSOLE_QUICK_SECONDS = 0.2
    with db.connect() as keeper:
        keeper.execute("SELECT pg_advisory_lock(77)")
        slow = services.run_or_start(actor=reviewer, kind=note)
    assert (slow.state, len(notes())) == ("waiting", 1)
    run_waiting()
    assert len(notes()) == 2


def test_cancelling_stops_the_statement_and_leaves_nothing(db, note, gate, working, reviewer, second_reviewer):
    job = services.start(actor=reviewer, kind=note)
    reaches(job, state="running", done=1, total=4, step="At the gate")
    with pytest.raises(NotAllowed):
        services.cancel(actor=second_reviewer, job_id=job.pk)

    services.cancel(actor=reviewer, job_id=job.pk)

    writers = "SELECT count(*) FROM pg_locks WHERE relation = 'notes'::regclass"
    wait_until(lambda: gate.execute(writers).fetchone() == (0,))
    gate.execute(OPEN_GATE)
    reaches(services.start(actor=second_reviewer, kind=note), state="done")
    assert (notes(), reaches(job).state) == (["second_reviewer python"], "cancelled")


def test_an_attempt_that_was_replaced_cannot_commit(db, note, reviewer, monkeypatch):
    job, run = services.start(actor=reviewer, kind=note), note.run

    def run_and_be_replaced(self, work):
        run(self, work)
        db.execute("UPDATE governance.jobs_job SET attempt = attempt + 1")

    monkeypatch.setattr(note, "run", run_and_be_replaced)
    run_waiting()
    assert (notes(), reaches(job).state, StoredFile.objects.count()) == ([], "running", 0)


def test_a_silent_job_is_queued_again_unless_its_transaction_lives_and_at_last_given_up(db, note, reviewer):
    job = services.start(actor=reviewer, kind=note)

    def falls_silent(state):
        Job.objects.update(state=state, heard_at=LONG_AGO)
        upkeep.recover()
        return Job.objects.values_list("state", "deaths").get()

    assert falls_silent("waiting") == ("waiting", 0)
    with db.connect(autocommit=False) as alive:
        alive.execute("SELECT pg_advisory_xact_lock(hashtext('governance'), hashtext(%s))", [f"job:{job.pk}"])
        assert falls_silent("running") == ("running", 0)
    db.execute("UPDATE governance.django_tasks_database_dbtaskresult SET status = 'RUNNING'")
    assert falls_silent("waiting") == ("waiting", 1)
    assert [falls_silent("running") for _death in range(2)] == [("waiting", 2), ("failed", 2)]
    run_waiting()
    assert notes() == []


def test_daily_jobs_start_once_across_instances_and_the_clean_up_keeps_what_is_in_use(note, reviewer, settings):
    settings.CONSOLE_DAILY_HOUR = 3
    old, recent = (services.run_or_start(actor=reviewer, kind=note).file for _file in range(2))
    StoredFile.objects.filter(pk=old.pk).update(created_at=LONG_AGO)
    for key, expiry in (("ended", LONG_AGO), ("open", timezone.now() + timedelta(hours=1))):
        Session.objects.create(session_key=key, expire_date=expiry)
    tomorrow = (timezone.now() + timedelta(days=1)).replace(hour=3, minute=0)
    daily = sorted(name for name, kind in kinds.KINDS.items() if kind.daily)

    upkeep.start_daily(tomorrow - timedelta(minutes=1))
    assert not Job.objects.exists()
    race(*[lambda: upkeep.start_daily(tomorrow)] * 3)
    run_waiting()
    upkeep.start_daily(tomorrow + timedelta(hours=20))

    assert sorted(Job.objects.values_list("kind", "state")) == [(name, "done") for name in daily]
    assert Job.objects.get(kind=CleanUp.name).report == {"sessions": 1, "files": 1, "jobs": 0}
    assert (Session.objects.get().pk, StoredFile.objects.get(), Chunk.objects.count()) == ("open", recent, 2)
    upkeep.start_daily(tomorrow + timedelta(days=1))
    assert Job.objects.count() == 2 * len(daily)


def test_a_job_waits_out_a_lock_of_the_hosts(db, note, reviewer, monkeypatch):
    monkeypatch.setattr(running, "PAUSE_WHEN_BUSY", timedelta(hours=1))
    job = services.start(actor=reviewer, kind=note)
    with db.connect(autocommit=False) as host, patient(0.1):
        host.execute("LOCK notes")
        run_waiting()
    job.refresh_from_db()
    assert (job.state, "holds a lock" in job.step) == ("waiting", True)

    db.execute("UPDATE governance.django_tasks_database_dbtaskresult SET run_after = now()")
    run_waiting()
    assert (reaches(job).state, len(notes())) == ("done", 1)


def test_work_that_catches_the_cancel_is_still_taken_back_and_a_time_limit_is_named(
    note, reviewer, settings, monkeypatch
):
    def stubborn(self, work):
        sql.execute("INSERT INTO notes VALUES ('half')")
        with suppress(DatabaseError), transaction.atomic():
            sql.execute("SELECT pg_sleep(60)")

    settings.CONSOLE_QUICK_SECONDS = 0.2
    monkeypatch.setattr(note, "run", stubborn)
    job = services.run_or_start(actor=reviewer, kind=note)
    assert (job.state, notes()) == ("waiting", [])

    def limited(self, work):
        sql.execute("SET LOCAL statement_timeout = 20")
        sql.execute("SELECT pg_sleep(60)")

    monkeypatch.setattr(note, "run", limited)
    run_waiting()
    assert "statement timeout" in reaches(job, state="failed").error


def test_the_page_doctor_and_the_metrics_show_that_no_worker_runs(note, reviewer, client_for, settings):
    settings.CONSOLE_METRICS_TOKEN = "token"
    job, client = services.start(actor=reviewer, kind=note), client_for(reviewer)

    def warnings():
        return ["No worker seems" in client.get(f"/admin/jobs/{job.pk}/").text, ("no_worker", "jobs") in doctor()[1]]

    Job.objects.update(heard_at=LONG_AGO)
    assert warnings() == [True, True]
    assert (
        'axis_console_jobs{state="waiting"} 1' in client.get("/metrics", headers={"Authorization": "Bearer token"}).text
    )
    run_waiting()
    assert warnings() == [False, False]
