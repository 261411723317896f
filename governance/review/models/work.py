"""Review in progress: first approvals, leases, previewed batches, and what can be undone."""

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
    fingerprint = models.TextField(_("text when cast"), null=True)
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
    """The rows that a preview showed, at the revisions and with the texts that it showed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    reviewer_id = models.IntegerField()
    decision = models.TextField()
    selected = ArrayField(models.UUIDField())
    ids = ArrayField(models.UUIDField())
    revisions = ArrayField(models.IntegerField())
    fingerprints = ArrayField(models.TextField(null=True), default=list)
    summary = models.JSONField()
    created_at = models.DateTimeField(db_default=Now(), db_index=True)
    committed_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ()


class Act(models.Model):
    """What one press of `u` takes back. The audit entries are the record; this row lasts for one sign-in."""

    class Kind(models.TextChoices):
        APPROVE = "approve"
        REJECT = "reject"
        RETRACT = "retract"
        CONFIRM = "confirm"
        REOPEN = "reopen"
        REPLACE = "replace"
        CHANGE_TOPIC = "change_topic"
        PROPOSE = "propose"
        VOTE = "vote"
        SHEET = "sheet"

    reviewer_id = models.IntegerField()
    signed_in_at = models.DateTimeField()
    kind = models.TextField()
    event_ids = ArrayField(models.BigIntegerField())
    # The first of its rows.
    assignment = models.ForeignKey(Assignment, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")
    row_count = models.IntegerField()
    request_codes = ArrayField(models.TextField())

    class Meta:
        default_permissions = ()
        indexes = [models.Index(name="act_latest", fields=["reviewer_id", "signed_in_at", "id"])]
