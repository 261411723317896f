from django.contrib.postgres.functions import TransactionNow
from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History


class Support(models.Model):
    """A second proposer's case for a candidate. It names the entity and topic, so it outlives the row's revisions."""

    axis_code = models.TextField(_("axis"))
    entity_code = models.TextField(_("entity"))
    node_ref = models.TextField(_("topic"))
    created_by = models.TextField(_("proposer"))
    submitted_by_id = models.IntegerField(_("submitted by user"), null=True)
    match_score = models.DecimalField(_("match score"), max_digits=5, decimal_places=4, null=True)
    confidence = models.DecimalField(_("confidence"), max_digits=5, decimal_places=4, null=True)
    evidence = models.JSONField(_("evidence"), null=True)
    provenance = models.JSONField(_("provenance"), null=True)
    created_at = models.DateTimeField(_("proposed"), db_default=TransactionNow())
    history = History(lookups=["entity_code"])

    class Meta:
        default_permissions = ()
        verbose_name = _("supporting proposal")
        verbose_name_plural = _("supporting proposals")
        constraints = [
            models.UniqueConstraint(name="support_once", fields=["entity_code", "node_ref", "created_by", "axis_code"])
        ]

    def __str__(self) -> str:
        return f"{self.entity_code} → {self.node_ref}"
