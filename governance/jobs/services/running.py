"""Runs a job in a worker, once.

Each attempt has a number. The work commits only together with an update that finds the job still running under that
number. So an attempt that was cancelled, or given up for dead and replaced, leaves nothing.
"""

import logging
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.urls import set_script_prefix
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_tasks import task

from governance.core import failures, locks
from governance.core.actors import Actor, Channel, Operator, through
from governance.core.errors import Busy, Refusal
from governance.core.locks import Lock
from governance.core.roles import require
from governance.core.text import made_storable
from governance.core.transactions import service_once
from governance.jobs import kinds
from governance.jobs.models import Job
from governance.jobs.services import files
from governance.jobs.services.watching import watched
from governance.jobs.work import Interrupted, Work

logger = logging.getLogger(__name__)
HEARTBEAT_SECONDS = 1.0
# Together these let a job outlast a host's migration of about half an hour.
MOST_ATTEMPTS = 40
PAUSE_WHEN_BUSY = timedelta(seconds=15)

# Set when this process is told to stop. Its jobs then go back to the queue.
stopping = threading.Event()


@task()
def run_job(job_id: int) -> None:
    set_script_prefix(settings.FORCE_SCRIPT_NAME or "/")  # Each thread has its own, for links in mail.
    if job := _claim(job_id):
        with translation.override(job.language), through(Channel(job.channel)):
            _attempt(job)


def enqueue(job_id: int, *, after: timedelta | None = None) -> None:
    """Call it in the transaction that makes the job wait."""
    queued = run_job.using(run_after=timezone.now() + after if after else None).enqueue(job_id)
    Job.objects.filter(pk=job_id).update(task_id=queued.id, heard_at=Now() + (after or timedelta()))


@transaction.atomic
def requeue(job: Job, *, after: timedelta | None = None, **changes: Any) -> None:
    """Does nothing if the job has moved on since it was read."""
    if as_read(job).update(state=Job.State.WAITING, done=0, total=None, **{"step": ""} | changes):
        enqueue(job.pk, after=after)


def as_read(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=job.state, attempt=job.attempt)


def perform(
    kind: kinds.Kind,
    work: Work,
    watch: Callable[[], AbstractContextManager[None]],
    finish: Callable[[], None],
    job_id: int | None = None,
) -> None:
    """Runs the work under `watch`, then `finish`. The watch ends before the commit, which it must not cancel."""

    def run() -> None:
        require(work.actor, kind.needs)
        with watch():
            kind.run(work)

    @service_once
    def commit() -> None:
        if job_id:
            locks.lock(Lock.JOB, job_id)
        if kind.atomic:
            run()
        finish()

    if not kind.atomic:
        run()
    commit()


@transaction.atomic
def _claim(job_id: int) -> Job | None:
    changes = {"state": Job.State.RUNNING, "attempt": F("attempt") + 1, "started_at": Now(), "heard_at": Now()}
    if Job.objects.filter(pk=job_id, state=Job.State.WAITING).update(**changes):
        return Job.objects.get(pk=job_id)
    return None


def _attempt(job: Job) -> None:
    work = Work(_actor_of(job), job.args)

    def heartbeat() -> bool:
        return not stopping.is_set() and bool(as_read(job).update(heard_at=Now(), **work.position))

    def watch() -> AbstractContextManager[None]:
        return watched(work, every=HEARTBEAT_SECONDS, may_go_on=heartbeat)

    def finish() -> None:
        _end(job, work, Job.State.FAILED if work.failure else Job.State.DONE, work.failure)

    try:
        perform(kinds.named(job.kind), work, watch, finish, job.pk)
    except Interrupted:
        requeue(job)
    except Exception as error:
        _after_error(job, work, error)
    else:
        _log_end(job, work)
    finally:
        work.drop_attachment()


def _log_end(job: Job, work: Work) -> None:
    kind = kinds.named(job.kind)
    if work.failure:
        logger.warning("Job %s (%s) failed: %s", job.pk, job.kind, work.failure)
    else:
        level = logging.WARNING if kind.is_warning(work.report) else logging.INFO
        logger.log(level, "Job %s (%s) is done: %s", job.pk, job.kind, kind.summary(work.report))


def _after_error(job: Job, work: Work, error: Exception) -> None:
    if (isinstance(error, Busy) or failures.is_lock_wait(error)) and job.attempt < MOST_ATTEMPTS:
        requeue(job, after=PAUSE_WHEN_BUSY, step=_("Other work holds a lock that it needs. It will try again."))
    elif isinstance(error, Refusal):
        _fail(job, work, str(error))
    elif connection.connection is None or not connection.is_usable():
        raise error  # The database went away. Once it is back, the job is found silent and tried again.
    else:
        logger.error("Job %s broke", job.pk, exc_info=error)
        work.report = {}
        work.drop_attachment()
        unexplained = _("An error in the console stopped this job. The worker's log has the details.")
        _fail(job, work, failures.explanation(error) or unexplained)


def _actor_of(job: Job) -> Actor:
    """With the roles that they hold now. A deleted account holds none."""
    if job.actor_id is None:
        return Operator(job.actor)
    return User.objects.filter(pk=job.actor_id).first() or User(pk=job.actor_id, username=job.actor)


def _end(job: Job, work: Work, state: Job.State, error: str = "") -> None:
    outcome = {"report": work.report, "error": made_storable(error), "file": files.save_attachment(work)}
    if not as_read(job).update(state=state, finished_at=Now(), **outcome):
        raise Interrupted


def _fail(job: Job, work: Work, error: str) -> None:
    logger.warning("Job %s (%s) failed: %s", job.pk, job.kind, error)
    with suppress(Interrupted), transaction.atomic():
        _end(job, work, Job.State.FAILED, error)
