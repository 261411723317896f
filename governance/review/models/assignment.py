from typing import Any

from django.contrib.postgres.fields import DateTimeRangeField
from django.contrib.postgres.functions import RandomUUID, TransactionNow
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import F, Func, Q, Value
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History
from governance.host.models import LabelRule, Node
from governance.host.selectors.entities import LONGEST_KEPT_TITLE
from governance.registry.models import Axis

ACTIVE = Q(status="active")
WAITING = Q(status="active", zone="candidate")
BY_PEOPLE = Q(assigned_by="human")
LONGEST_TITLE = LONGEST_KEPT_TITLE


class Zone(models.TextChoices):
    CANDIDATE = "candidate", _("Candidate")
    APPROVED = "approved", _("Approved")
    QUARANTINE = "quarantine", _("Quarantine")


class Status(models.TextChoices):
    ACTIVE = "active", _("Active")
    SUPERSEDED = "superseded", _("Superseded")
    RETRACTED = "retracted", _("Rejected or retracted")


class EntityKind(models.TextChoices):
    UNIT = "information_unit", _("Information unit")
    ENTITY = "born_entity", _("Entity")
    COLLECTION = "collection", _("Collection")


class AssignedBy(models.TextChoices):
    TOOL = "dot", _("Tool")
    AGENT = "agent", _("Agent")
    HUMAN = "human", _("Person")
    RULE = "rule", _("Rule")


class QuarantineReason(models.TextChoices):
    NO_PROVENANCE = "no_provenance", _("Provenance is missing or empty")
    NOT_BORN = "not_born", _("The entity is not registered")
    ENTITY_GONE = "entity_gone", _("The entity has been deleted or retired")


class ReviewMode(models.TextChoices):
    SINGLE = "single", _("One at a time")
    SHEET = "sheet", _("On a sheet")
    BATCH = "batch", _("In a batch")


def reference(model: type[models.Model], column: str, label: Any, **options: Any) -> Any:
    """Django makes no constraint to an unmanaged table. The migration's SQL adds these, with no cascade."""
    return models.ForeignKey(
        model, models.DO_NOTHING, db_column=column, db_constraint=False, db_index=False, verbose_name=label, **options
    )


def one_of(column: str, allowed: type[models.TextChoices]) -> models.CheckConstraint:
    return models.CheckConstraint(name=f"axis_assignment_{column}", condition=Q(**{f"{column}__in": allowed.values}))


class Assignment(models.Model):
    """The claim that an entity belongs to a node. Only the review services and the input gate write it."""

    id = models.UUIDField(primary_key=True, db_default=RandomUUID(), editable=False)
    axis = reference(Axis, "axis_code", _("axis"), related_name="assignments")
    entity_kind = models.TextField(_("entity kind"), choices=EntityKind)
    entity_collection = models.TextField(_("collection"))
    entity_code = models.TextField(_("entity"))
    entity_uuid = models.UUIDField(_("entity UUID"), null=True)
    node = reference(Node, "node_ref", _("topic"), to_field="code", related_name="assignments")
    zone = models.TextField(_("stage"), choices=Zone, db_default=Zone.CANDIDATE.value)
    match_score = models.DecimalField(_("match score"), max_digits=5, decimal_places=4, null=True)
    confidence = models.DecimalField(_("confidence"), max_digits=5, decimal_places=4, null=True)
    evidence = models.JSONField(_("evidence"), null=True)
    provenance = models.JSONField(_("provenance"), null=True)
    assigned_by = models.TextField(_("assigned by"), choices=AssignedBy)
    rule = reference(LabelRule, "rule_ref", _("rule"), null=True, related_name="+")
    review_decision_ref = models.TextField(_("request"), null=True)
    valid_time = DateTimeRangeField(
        _("valid"),
        db_default=Func(
            TransactionNow(), template="tstzrange(%(expressions)s, NULL)", output_field=DateTimeRangeField()
        ),
    )
    revision = models.IntegerField(_("revision"), db_default=1)
    superseded_by = models.ForeignKey(
        "self",
        models.DO_NOTHING,
        db_column="superseded_by",
        db_index=False,
        null=True,
        related_name="supersedes",
        verbose_name=_("superseded by"),
    )
    status = models.TextField(_("status"), choices=Status, db_default=Status.ACTIVE.value)
    created_by = models.TextField(_("proposer"))
    created_at = models.DateTimeField(_("proposed"), db_default=TransactionNow())

    submitted_by_id = models.IntegerField(_("submitted by user"), null=True)
    quarantine_reason = models.TextField(_("quarantine reason"), choices=QuarantineReason, null=True)
    resubmitted = models.BooleanField(_("returned after a rejection"), db_default=False)
    review_mode = models.TextField(_("reviewed"), choices=ReviewMode, null=True)
    decided_at = models.DateTimeField(_("decided"), null=True)
    # The entity's title and text when it was proposed, and when it was decided. NULL is unknown.
    fingerprint = models.TextField(_("text when proposed"), null=True)
    decided_fingerprint = models.TextField(_("text when decided"), null=True)
    # What things were called at the latest proposal or decision. The history keeps each earlier wording.
    entity_title = models.TextField(_("entity's title"), null=True)
    topic_name = models.TextField(_("topic's name"), null=True)
    topic_name_en = models.TextField(_("topic's English name"), null=True)
    # Never NULL, so that the queue can page by key with the unscored candidates last.
    queue_rank = models.GeneratedField(
        expression=Coalesce(F("confidence"), Value(-1), output_field=models.DecimalField()),
        output_field=models.DecimalField(max_digits=5, decimal_places=4),
        db_persist=True,
    )
    history = History(excluded_fields=["queue_rank"], lookups=["entity_code", "node"])

    class Meta:
        db_table = "axis_assignment"
        default_permissions = ()
        verbose_name = _("candidate or label")
        verbose_name_plural = _("candidates and labels")
        constraints = [
            one_of("entity_kind", EntityKind),
            one_of("zone", Zone),
            one_of("assigned_by", AssignedBy),
            one_of("status", Status),
            models.CheckConstraint(name="axis_assignment_confidence", condition=Q(confidence__range=(0, 1))),
            models.UniqueConstraint(
                name="uq_axis_assignment_active",
                fields=["axis", "entity_collection", "entity_code", "node"],
                condition=ACTIVE,
            ),
        ]
        indexes = [
            models.Index(name="assignment_axis_zone", fields=["axis", "zone"]),
            models.Index(name="assignment_entity", fields=["entity_collection", "entity_code"]),
            GinIndex(name="assignment_provenance", fields=["provenance"], opclasses=["jsonb_path_ops"]),
            GinIndex(name="assignment_evidence", fields=["evidence"], opclasses=["jsonb_path_ops"]),
            models.Index(name="assignment_entity_node", fields=["entity_code", "node"]),
            models.Index(name="assignment_queue", fields=["zone", "queue_rank", "id"], condition=ACTIVE),
            models.Index(name="assignment_axis_queue", fields=["axis", "queue_rank", "id"], condition=WAITING),
            models.Index(name="assignment_node_queue", fields=["node", "queue_rank", "id"]),
            models.Index(name="assignment_rank", fields=["queue_rank", "id"]),
            models.Index(name="assignment_created", fields=["created_at", "id"]),
            # These keep a filter that matches few rows from reading the table. Most are partial, and so
            # cost an approval nothing.
            models.Index(
                name="assignment_collection_queue", fields=["entity_collection", "queue_rank", "id"], condition=WAITING
            ),
            models.Index(name="assignment_people_queue", fields=["queue_rank", "id"], condition=WAITING & BY_PEOPLE),
            models.Index(name="assignment_people", fields=["created_by", "created_at"], condition=BY_PEOPLE),
            models.Index(
                name="assignment_open_age",
                fields=["zone", "created_at", "id"],
                condition=ACTIVE & Q(zone__in=["candidate", "quarantine"]),
            ),
            models.Index(name="assignment_sheet", fields=["decided_at", "id"], condition=Q(review_mode="sheet")),
            models.Index(name="assignment_proposer", fields=["created_by"]),
            models.Index(name="assignment_ended", fields=["status", "created_at", "id"], condition=~ACTIVE),
            models.Index(name="assignment_single", fields=["decided_at", "id"], condition=Q(review_mode="single")),
            models.Index(name="assignment_decided", fields=["decided_at", "id"], condition=Q(decided_at__isnull=False)),
            models.Index(
                name="assignment_request",
                fields=["review_decision_ref", "created_at", "id"],
                condition=Q(review_decision_ref__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.entity_code} → {self.node_id}"

    @property
    def state(self) -> str:
        """One word for zone and status together: a candidate that was turned down reads "rejected"."""
        if self.status == Status.RETRACTED and self.zone != Zone.APPROVED:
            return "rejected"
        return self.zone if self.status == Status.ACTIVE else self.status
