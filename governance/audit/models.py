from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _
from simple_history import register

from governance.audit.records import History
from governance.core.actors import Channel
from governance.host.models import ActionType, Birth, Edge, Facet, ImportedEntity, Label, Node, Request, Vote


class Event(models.Model):
    """One act: a decision, a batch, an import, or one statement of outside SQL. History rows point to it."""

    at = models.DateTimeField(_("time"), db_default=Now())
    action = models.TextField(_("action"))
    actor = models.TextField(_("actor"))
    actor_id = models.IntegerField(null=True)
    channel = models.TextField(_("channel"), choices=Channel)
    reason = models.TextField(_("reason"), db_default="", default="")
    request_code = models.TextField(_("request"), null=True)
    axis_code = models.TextField(_("axis"), null=True)
    subject = models.TextField(_("subject"), db_default="", default="")
    row_count = models.IntegerField(_("rows"), db_default=0, default=0)
    details = models.JSONField(_("details"), db_default=models.Value({}, models.JSONField()), default=dict)

    class Meta:
        default_permissions = ()
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit trail")
        indexes = [
            models.Index(fields=["at", "id"]),
            models.Index(fields=["request_code"]),
            models.Index(fields=["actor", "id"]),
            models.Index(fields=["action", "id"]),
        ]

    def __str__(self) -> str:
        return f"{self.action} #{self.pk}"


# The console puts no trigger on a host table, so services record these through `audit.host_writes`.
for model, lookups in (
    (ActionType, []),
    (Birth, ["entity_code"]),
    (Edge, []),
    (Facet, []),
    (ImportedEntity, []),
    (Label, ["entity_code", "label_code"]),
    (Node, ["code"]),
    (Request, []),
    (Vote, ["request"]),
):
    register(model, app=__package__, records_class=History, lookups=lookups)
