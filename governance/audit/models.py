from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _
from simple_history import register

from governance.audit.records import History, HostAttribution
from governance.core.actors import Channel
from governance.host.models import (
    ActionType,
    Birth,
    Edge,
    Facet,
    ImportedEntity,
    Label,
    Node,
    Request,
    TopicDetail,
    Vote,
)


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
    details = models.JSONField(
        _("details"), db_default=models.Value({}, models.JSONField()), default=dict, encoder=DjangoJSONEncoder
    )

    class Meta:
        default_permissions = ()
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit trail")
        indexes = [
            models.Index(fields=["at", "id"]),
            models.Index(fields=["request_code"]),
            models.Index(fields=["actor", "at", "id"]),
            models.Index(fields=["action", "at", "id"]),
            models.Index(fields=["channel", "at", "id"]),
        ]

    def __str__(self) -> str:
        return f"{self.action} #{self.pk}"


class Mention(models.Model):
    """An axis, topic, request or subject that an entry touched: once, however many rows the entry has."""

    pk = models.CompositePrimaryKey("code", "at", "event_id")
    code = models.TextField()
    at = models.DateTimeField()
    event = models.ForeignKey(Event, models.DO_NOTHING, db_constraint=False, related_name="mentions")

    class Meta:
        default_permissions = ()


class Seal(models.Model):
    """An entry's link in the ledger. Positions count from 1, in commit order, with no gaps."""

    position = models.BigIntegerField(_("position"), primary_key=True)
    event = models.OneToOneField(Event, models.DO_NOTHING, db_constraint=False, related_name="seal")
    covers = models.JSONField()
    previous = models.TextField()
    hash = models.TextField(_("hash"))

    class Meta:
        default_permissions = ()


class LedgerCheck(models.Model):
    """One verification of the ledger. `problems` holds the first few, in ledger order."""

    at = models.DateTimeField(_("time"), db_default=Now())
    actor = models.TextField(_("actor"))
    entries = models.BigIntegerField(_("entries"))
    # A daily check takes this many entries as an earlier check found them. A full one takes none.
    skipped = models.BigIntegerField(default=0, db_default=0)
    head = models.TextField(_("head"))
    expected_head = models.TextField(_("expected head"), default="")
    intact = models.BooleanField(_("intact"))
    problems = models.JSONField(default=list)

    class Meta:
        default_permissions = ()

    @property
    def checked(self) -> int:
        return self.entries - self.skipped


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
    register(model, app=__package__, records_class=History, lookups=lookups, attribution=HostAttribution)
register(TopicDetail, app=__package__, records_class=History)
