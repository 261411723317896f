"""What enrichment writes, and what it remembers between runs."""

from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History, HostAttribution
from governance.host.models.base import HostModel, public


class EnrichedBirth(HostModel):
    """The columns of a birth whose changes are recorded. The snapshots are left out: they can be made again."""

    entity_code = models.TextField(_("entity"))
    owner = models.TextField(_("owner"), null=True)
    canonical_address = models.TextField(_("address"), null=True)
    history = History(lookups=["entity_code"], attribution=HostAttribution)  # type: ignore[type-abstract]

    class Meta(HostModel.Meta):
        db_table = public("birth_registry")
        verbose_name = _("enriched birth")
        verbose_name_plural = _("enriched births")

    def __str__(self) -> str:
        return self.entity_code


class EnrichmentRun(models.Model):
    """The latest run. `reached` is the last birth id that it committed; a resumed refresh skips up to `resumed_at`."""

    started_at = models.DateTimeField(db_default=Now())
    finished_at = models.DateTimeField(null=True)
    actor = models.TextField()
    refresh = models.BooleanField()
    reached = models.BigIntegerField(null=True)
    resumed_at = models.BigIntegerField(null=True)
    changed = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = ()


class SourceState(models.TextChoices):
    READY = "ready", _("Read")
    MISSING = "missing", _("The table is gone")
    UNREADABLE = "unreadable", _("The console may not read the table")
    NO_KEY = "no_key", _("The table has neither an id nor its code column")


class CollectionCount(models.Model):
    """The last census of a collection's births, so that no page has to count them."""

    collection = models.TextField(_("collection"), primary_key=True)
    registered = models.BooleanField(_("registered"))
    source = models.TextField(_("table"), choices=SourceState)
    enriched = models.BigIntegerField(_("enriched"))
    pending = models.BigIntegerField(_("pending"))
    last_birth_id = models.BigIntegerField(null=True)
    counted_at = models.DateTimeField(_("counted"))

    class Meta:
        default_permissions = ()
