from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from governance.host.models.base import HostModel, TextJSONField, public


class Risk(models.TextChoices):
    LOW = "low", _("Low")
    MEDIUM = "medium", _("Medium")
    HIGH = "high", _("High")


class ActionType(HostModel):
    id = None
    action_code = models.TextField(_("action"), primary_key=True)
    description = models.TextField(_("description"), null=True)
    handler_ref = models.TextField(_("handler"))
    risk_level = models.TextField(_("risk level"), choices=Risk)
    status = models.TextField(_("status"))

    class Meta(HostModel.Meta):
        db_table = public("apr_action_types")
        verbose_name = _("action type")
        verbose_name_plural = _("action types")

    def __str__(self) -> str:
        return self.action_code


class Request(HostModel):
    class Status(models.TextChoices):
        PENDING = "pending", _("Pending")
        APPROVED = "approved", _("Approved")
        APPLIED = "applied", _("Applied")
        REJECTED = "rejected", _("Rejected")
        EXPIRED = "expired", _("Expired")

    code = models.TextField(_("code"), unique=True, null=True)
    request_type = models.TextField(_("kind"), null=True)
    title = models.TextField(_("title"))
    current_state = models.JSONField(_("before"), null=True)
    proposed_action = models.JSONField(_("proposal"), null=True)
    evidence = models.TextField(_("reason"), null=True)
    source = models.TextField(_("filed through"), null=True)
    priority = models.TextField(_("priority"), null=True)
    status = models.TextField(_("status"), choices=Status)
    reviewed_by = models.TextField(_("decided by"), null=True)
    reviewed_at = models.DateTimeField(_("decided"), null=True)
    review_note = models.TextField(_("note"), null=True)
    applied_at = models.DateTimeField(_("applied"), null=True)
    date_created = models.DateTimeField(_("filed"), null=True)
    action = models.TextField(_("operation"), null=True)
    target_collection = models.TextField(_("target collection"))
    target_entity_code = models.TextField(_("target"), null=True)
    source_context = TextJSONField(_("context"), null=True)
    proposed_action_code = models.TextField(_("action"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("approval_requests")
        verbose_name = _("request")
        verbose_name_plural = _("requests")

    def __str__(self) -> str:
        return self.code or f"#{self.pk}"

    @property
    def proposer(self) -> str:
        return str(self.source_context.get("proposer") or "") if isinstance(self.source_context, dict) else ""


class Vote(HostModel):
    class Decision(models.TextChoices):
        APPROVE = "approve", pgettext_lazy("a vote", "Approve")
        REJECT = "reject", pgettext_lazy("a vote", "Reject")
        ABSTAIN = "abstain", _("Abstain")

    class VoterType(models.TextChoices):
        HUMAN = "human", _("Person")
        AI = "ai_council", _("AI")

    request = models.ForeignKey(
        Request, models.DO_NOTHING, db_column="apr_id", related_name="votes", verbose_name=_("request")
    )
    approver = models.TextField(_("seat"))
    approver_type = models.TextField(_("voter"), choices=VoterType)
    decision = models.TextField(_("vote"), choices=Decision)
    rationale = models.TextField(_("rationale"))
    created_at = models.DateTimeField(_("cast"))

    class Meta(HostModel.Meta):
        db_table = public("apr_approvals")
        verbose_name = _("vote")
        verbose_name_plural = _("votes")

    def __str__(self) -> str:
        return f"{self.approver}: {self.decision}"
