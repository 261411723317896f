"""What a page does with a job."""

import time
from datetime import date
from functools import partial

from django.conf import settings
from django.db import connection
from django.db.models.functions import Now
from django.utils import translation
from django.utils.translation import gettext as _

from governance.core import locks, patience
from governance.core.actors import Actor, Agent, current_channel, name_of, user_id_of
from governance.core.errors import NotAllowed, Refusal
from governance.core.locks import Lock
from governance.core.roles import require
from governance.core.transactions import service
from governance.jobs.kinds import Json, Kind
from governance.jobs.models import Job
from governance.jobs.selectors import jobs
from governance.jobs.services import files, running
from governance.jobs.services.watching import watched
from governance.jobs.work import Interrupted, Work

# However late in its request the work begins, it gets this long.
SHORTEST_TRY_SECONDS = 0.5


@service
def start(*, actor: Actor, kind: type[Kind], args: Json | None = None, day: date | None = None) -> Job:
    """Queues the work. Asking again before it ends, as a double click does, gives the same job.

    With `day`, there is one job of this kind for that day.
    """
    job = _new(actor, kind, args or {})
    locks.lock(Lock.JOB_START, kind.name)
    if same := _under_way(job, kind):
        return same
    if day and (same := Job.objects.filter(day=day, kind=kind.name).first()):
        return same
    job.day = day
    job.save()
    running.enqueue(job.pk)
    job.refresh_from_db()
    return job


def run_or_start(*, actor: Actor, kind: type[Kind], args: Json | None = None) -> Job:
    """Does small work at once, and gives a job that has ended and is not stored. A refusal is raised.

    Work that has not ended `CONSOLE_QUICK_SECONDS` after its request came is rolled back, and queued to start again.
    """
    if connection.in_atomic_block:
        raise RuntimeError("run_or_start() needs a transaction of its own, which it can roll back.")
    job = _new(actor, kind, args or {})
    if same := _under_way(job, kind):
        return same
    if not settings.CONSOLE_QUICK_SECONDS or kind().is_large(job.args):
        return start(actor=actor, kind=kind, args=args)
    work = Work(actor, job.args)

    def finish() -> None:
        job.state = Job.State.FAILED if work.failure else Job.State.DONE
        job.report, job.error, job.file = work.report, work.failure, files.save_attachment(work)

    try:
        limit = partial(watched, work, every=_seconds_to_try(), may_go_on=lambda: False)
        running.perform(kind(), work, limit, finish)
    except Interrupted:
        return start(actor=actor, kind=kind, args=args)
    finally:
        work.drop_attachment()
    return job


@service
def cancel(*, actor: Actor, job_id: int) -> None:
    """Takes effect at once: the worker can no longer mark the job done, and so cannot commit its work."""
    job = Job.objects.get(pk=job_id)
    if blocker := jobs.control_blocker(actor, job):
        raise NotAllowed(blocker)
    changes = {"state": Job.State.CANCELLED, "cancelled_by": name_of(actor), "finished_at": Now()}
    if not jobs.unfinished().filter(pk=job_id).update(**changes):
        raise Refusal(_("The job had already ended."))


def _seconds_to_try() -> float:
    quick, spent = float(settings.CONSOLE_QUICK_SECONDS), time.monotonic() - patience.current().began
    return max(quick - spent, min(quick, SHORTEST_TRY_SECONDS))


def _new(actor: Actor, kind: type[Kind], args: Json) -> Job:
    if isinstance(actor, Agent):
        raise NotAllowed(_("An agent cannot start a job."))
    require(actor, kind.needs)
    return Job(
        kind=kind.name,
        args=args,
        actor=name_of(actor),
        actor_id=user_id_of(actor),
        channel=current_channel(),
        language=translation.get_language() or settings.LANGUAGE_CODE,
    )


def _under_way(job: Job, kind: type[Kind]) -> Job | None:
    same = jobs.unfinished(kind).filter(args=job.args)
    return (same if kind.shared else same.filter(actor=job.actor)).first()
