"""Who may do what with a job, and which jobs are under way."""

from datetime import timedelta

from django.db.models import Count, Q, QuerySet
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from governance.core.actors import Actor, user_id_of
from governance.core.errors import NotAllowed
from governance.core.roles import Capability, require
from governance.jobs.kinds import Kind
from governance.jobs.models import Job

# A worker's heartbeat comes every second.
SILENCE = timedelta(seconds=10)


def unfinished(kind: type[Kind] | None = None) -> QuerySet[Job]:
    jobs = Job.objects.filter(state__in=Job.UNFINISHED).order_by("pk")
    return jobs.filter(kind=kind.name) if kind else jobs


def counts() -> dict[str, int]:
    """By state: the unfinished jobs, and those that ended in the last day."""
    recent = Job.objects.filter(Q(state__in=Job.UNFINISHED) | Q(finished_at__gt=Now() - timedelta(days=1)))
    return dict.fromkeys(Job.State.values, 0) | dict(recent.values_list("state").annotate(Count("pk")))


def silent() -> QuerySet[Job]:
    """Those that no worker has touched lately."""
    return unfinished().filter(heard_at__lt=Now() - SILENCE)


def lacks_worker(job: Job) -> bool:
    """Whether the job has been left alone, and no worker is busy with another."""
    busy = Job.objects.filter(state=Job.State.RUNNING, heard_at__gte=Now() - SILENCE)
    return silent().filter(pk=job.pk).exists() and not busy.exists()


def control_blocker(actor: Actor, job: Job) -> str:
    """Why the actor may not cancel the job or take its file."""
    if job.actor_id is not None and job.actor_id == user_id_of(actor):
        return ""
    try:
        require(actor, Capability.ADMINISTER)
    except NotAllowed:
        return _("Only whoever started this job, or an admin, can do this.")
    return ""
