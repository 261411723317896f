"""What every worker does every few seconds. Any number of them may do it at once."""

from datetime import datetime, time

from django.conf import settings
from django.db.models.functions import Now
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_tasks_db.models import DBTaskResult

from governance.core import locks
from governance.core.actors import Channel, Operator, through
from governance.core.locks import Lock
from governance.core.transactions import service
from governance.jobs import kinds
from governance.jobs.models import Job
from governance.jobs.selectors import jobs
from governance.jobs.services import running, starting

SCHEDULE = Operator("operator:schedule")
# A job that keeps killing its worker, say by running out of memory, must not do so for ever.
MOST_DEATHS = 3


def recover() -> None:
    """Queues again the jobs whose worker died."""
    in_queue = DBTaskResult.objects.filter(status="READY").values("pk")
    for job in jobs.silent().exclude(state=Job.State.WAITING, task_id__in=in_queue):
        _recover(job)


@service
def _recover(job: Job) -> None:
    # While the work's transaction lives, only its heartbeat is late, as it is behind a full pooler.
    if not locks.try_lock(Lock.JOB, job.pk) or not jobs.silent().filter(pk=job.pk).exists():
        return
    with translation.override(job.language):
        if job.deaths + 1 < MOST_DEATHS:
            running.requeue(job, deaths=job.deaths + 1, step=_("Its worker stopped, so it starts again."))
        else:
            error = _("Its worker stopped %(count)d times, so it was given up. Nothing was changed.")
            running.as_read(job).update(state=Job.State.FAILED, finished_at=Now(), error=error % {"count": MOST_DEATHS})


def start_daily(now: datetime) -> None:
    """Starts today's jobs once their hour has come, however late a worker sees it."""
    if settings.CONSOLE_DAILY_HOUR is None:
        return
    today = timezone.localdate(now)
    due = timezone.make_aware(datetime.combine(today, time(settings.CONSOLE_DAILY_HOUR)))
    if now < due:
        return
    started = set(Job.objects.filter(day=today).values_list("kind", flat=True))
    for name, kind in kinds.KINDS.items():
        if kind.daily and name not in started and kind.is_due(due):
            with through(Channel.COMMAND):
                starting.start(actor=SCHEDULE, kind=type(kind), args=kind.daily_args, day=today)
