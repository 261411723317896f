from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class Scan(models.Model):
    """One finished scan. A scan that is interrupted leaves nothing behind."""

    started_at = models.DateTimeField(_("started"))
    finished_at = models.DateTimeField(_("finished"))
    actor = models.TextField(_("actor"))
    coverage_failure = models.TextField(default="")

    class Meta:
        default_permissions = ()


class DetectorState(models.Model):
    """When a detector last ran, and its counts, so that no page counts the findings."""

    name = models.TextField(primary_key=True)
    ran_at = models.DateTimeField(null=True)
    unavailable = models.TextField(default="")
    open = models.BigIntegerField(default=0)
    accepted = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = ()


class Finding(models.Model):
    """One fault. The same fault keeps its row through every scan, and also when it closes and returns."""

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        ACCEPTED = "accepted", _("Accepted")
        CLOSED = "closed", _("Closed")

    detector = models.TextField(_("detector"))
    key = models.TextField(_("key"), db_collation="C")
    state = models.TextField(_("state"), choices=State, db_default=State.OPEN.value)
    axis_code = models.TextField(_("axis"), null=True)
    entity_collection = models.TextField(_("collection"), null=True)
    entity_code = models.TextField(_("entity"), null=True, db_collation="C")
    node_code = models.TextField(_("topic"), null=True, db_collation="C")
    assignment_id = models.UUIDField(_("assignment"), null=True)
    details = models.JSONField(_("details"), null=True)
    first_seen = models.DateTimeField(_("first seen"))
    # Set on closing. Until then it is the detector's `ran_at`, so a scan rewrites only the rows that changed.
    last_seen = models.DateTimeField(_("last seen"), null=True)
    closed_at = models.DateTimeField(_("closed"), null=True)
    event_id = models.BigIntegerField(_("audit entry"), null=True)

    class Meta:
        default_permissions = ()
        verbose_name = _("finding")
        verbose_name_plural = _("findings")
        constraints = [models.UniqueConstraint(name="finding_key", fields=["detector", "key"])]
        indexes = [
            models.Index(name="finding_state", fields=["state", "id"]),
            models.Index(name="finding_detector", fields=["detector", "state", "id"]),
            models.Index(name="finding_axis", fields=["axis_code", "state", "id"]),
            models.Index(name="finding_node", fields=["node_code", "id"], condition=Q(node_code__isnull=False)),
            models.Index(name="finding_collection", fields=["entity_collection", "id"]),
            models.Index(name="finding_entity", fields=["entity_code"], condition=Q(entity_code__isnull=False)),
        ]

    def __str__(self) -> str:
        return f"{self.detector} {self.key}"
