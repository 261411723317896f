"""What reviewers tell each other, and what they put off."""

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _


class Note(models.Model):
    """A remark on a candidate or on a request. The table is append-only.

    A candidate's notes are keyed on its entity and topic, so they stay with it through every revision.
    """

    assignment_id = models.UUIDField(null=True)
    entity_code = models.TextField(default="")
    node_code = models.TextField(default="")
    request_code = models.TextField(default="")
    # Set if the subject was undecided. A question about it then lapses when it is decided.
    on_candidate = models.BooleanField(default=False)
    open_motion_id = models.IntegerField(null=True)
    text = models.TextField(_("note"))
    author = models.TextField(_("author"))
    author_id = models.IntegerField()
    asked = models.TextField(_("colleague asked"), default="")
    asked_id = models.IntegerField(null=True)
    created_at = models.DateTimeField(_("written"), db_default=Now())

    class Meta:
        # The backend qualifies every name that is one of our tables, and `review_note` is a column of the host's.
        db_table = "review_remark"
        default_permissions = ()
        verbose_name = _("note")
        verbose_name_plural = _("notes")
        constraints = [
            models.CheckConstraint(
                name="note_has_one_subject",
                condition=Q(assignment_id__isnull=False, request_code="")
                | (Q(assignment_id__isnull=True) & ~Q(request_code="")),
            )
        ]
        indexes = [
            models.Index(name="note_subject", fields=["entity_code", "node_code", "request_code", "id"]),
            models.Index(name="note_author", fields=["author_id", "id"]),
            models.Index(name="note_asked", fields=["asked_id", "id"], condition=Q(asked_id__isnull=False)),
        ]


class Skip(models.Model):
    """A candidate that a reviewer passed over. Only each reviewer's latest are kept."""

    reviewer_id = models.IntegerField()
    assignment_id = models.UUIDField()
    skipped_at = models.DateTimeField(db_default=Now())

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="skipped_once", fields=["reviewer_id", "assignment_id"])]
