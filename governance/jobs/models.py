import uuid

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _


class StoredFile(models.Model):
    """An upload or a job's result. It is kept in the database, which is all that the instances share."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.TextField()
    content_type = models.TextField()
    size = models.BigIntegerField(default=0)
    owner_id = models.IntegerField(null=True)
    created_at = models.DateTimeField(db_default=Now())

    class Meta:
        default_permissions = ()


class Chunk(models.Model):
    file = models.ForeignKey(StoredFile, models.CASCADE, db_index=False, related_name="+")
    number = models.IntegerField()
    data = models.BinaryField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="jobs_chunk_place", fields=["file", "number"])]


class Job(models.Model):
    """One piece of long work. The queue only hands its id to a worker; this row says what became of it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    UNFINISHED = (State.WAITING, State.RUNNING)

    kind = models.TextField(_("kind"))
    args = models.JSONField(default=dict)
    actor = models.TextField(_("started by"))
    actor_id = models.IntegerField(null=True)
    channel = models.TextField()
    language = models.TextField()
    # Set on a job that the schedule started. The constraint lets one instance start it.
    day = models.DateField(null=True)

    state = models.TextField(_("state"), choices=State, default=State.WAITING)
    task_id = models.UUIDField(null=True)
    attempt = models.IntegerField(default=0)
    deaths = models.IntegerField(default=0)
    created_at = models.DateTimeField(_("asked"), db_default=Now())
    started_at = models.DateTimeField(_("started"), null=True)
    finished_at = models.DateTimeField(_("finished"), null=True)
    heard_at = models.DateTimeField(db_default=Now())

    done = models.BigIntegerField(default=0)
    total = models.BigIntegerField(null=True)
    step = models.TextField(default="")

    report = models.JSONField(default=dict)
    error = models.TextField(default="")
    cancelled_by = models.TextField(default="")
    file = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="+")

    class Meta:
        default_permissions = ()
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        constraints = [models.UniqueConstraint(name="jobs_once_a_day", fields=["day", "kind"])]
        indexes = [
            models.Index(name="jobs_unfinished", fields=["kind"], condition=Q(state__in=["waiting", "running"])),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def is_finished(self) -> bool:
        return self.state not in self.UNFINISHED
