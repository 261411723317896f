"""Review in progress: first approvals, leases and previewed batches."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History
from governance.review.models.assignment import Assignment


class Endorsement(models.Model):
    """A reviewer's vote on an assignment that needs more of them. The last one files them all in one request."""

    assignment = models.ForeignKey(Assignment, models.DO_NOTHING, db_index=False, related_name="endorsements")
    revision = models.IntegerField(_("revision"))
    decision = models.TextField(_("decision"))
    reviewer_id = models.IntegerField()
    reviewer = models.TextField(_("reviewer"))
    rationale = models.TextField(_("rationale"))
    created_at = models.DateTimeField(_("cast"), db_default=Now())
    history = History(lookups=["assignment"])

    class Meta:
        default_permissions = ()
        verbose_name = _("first vote")
        verbose_name_plural = _("first votes")
        constraints = [
            models.UniqueConstraint(
                name="endorsement_once", fields=["assignment", "revision", "decision", "reviewer_id"]
            )
        ]


class Lease(models.Model):
    """Keeps a candidate off other reviewers' screens for a short while. It never blocks a decision."""

    assignment_id = models.UUIDField(primary_key=True)
    reviewer_id = models.IntegerField(db_index=True)
    expires_at = models.DateTimeField()

    class Meta:
        default_permissions = ()


class Batch(models.Model):
    """The rows that a preview showed, at the revisions that it showed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    reviewer_id = models.IntegerField()
    decision = models.TextField()
    selected = ArrayField(models.UUIDField())
    ids = ArrayField(models.UUIDField())
    revisions = ArrayField(models.IntegerField())
    summary = models.JSONField()
    created_at = models.DateTimeField(db_default=Now(), db_index=True)
    committed_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ()
