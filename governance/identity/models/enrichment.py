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


class EnteredCollection(HostModel):
    """The columns that the console writes when it enters a table in the host's list of collections."""

    code = models.TextField(_("code"), null=True)
    collection_name = models.TextField(_("collection"))
    governance_role = models.TextField(_("governance role"), null=True)
    history = History(attribution=HostAttribution)  # type: ignore[type-abstract]

    class Meta(HostModel.Meta):
        db_table = public("collection_registry")
        verbose_name = _("collection")
        verbose_name_plural = _("collections")

    def __str__(self) -> str:
        return self.collection_name


class EnrichmentRun(models.Model):
    """The latest run. `reached` is the last birth id that it committed; a resumed refresh skips up to `resumed_at`."""

    started_at = models.DateTimeField(db_default=Now())
    finished_at = models.DateTimeField(null=True)
    actor = models.TextField()
    refresh = models.BooleanField()
    reached = models.BigIntegerField(null=True)
    resumed_at = models.BigIntegerField(null=True)
    changed = models.BigIntegerField(default=0)
    # Whether this run or any before it has written canonical_address.
    addresses_filled = models.BooleanField(default=True)

    class Meta:
        default_permissions = ()


class SourceState(models.TextChoices):
    READY = "ready", _("Read")
    MISSING = "missing", _("The table is gone")
    UNREADABLE = "unreadable", _("The console may not read the table")
    NO_KEY = "no_key", _("The table has neither an id nor its code column")


class EnrichmentStatus(models.TextChoices):
    PLACEHOLDER = "ELD_PLACEHOLDER_PRESENT", _("Placeholders only")
    PENDING = "ELD_PENDING", _("Partly enriched")
    ENRICHED = "ELD_ENRICHED", _("Enriched")


class CollectionCount(models.Model):
    """The last census of a collection's births, so that no page has to count them."""

    collection = models.TextField(_("collection"), primary_key=True)
    registered = models.BooleanField(_("registered"))
    source = models.TextField(_("table"), choices=SourceState)
    enriched = models.BigIntegerField(_("enriched"))
    pending = models.BigIntegerField(_("pending"))
    # NULL in a count that was taken without them.
    empty_addresses = models.BigIntegerField(null=True)
    unknown_owners = models.BigIntegerField(null=True)
    last_birth_id = models.BigIntegerField(null=True)
    counted_at = models.DateTimeField(_("counted"))

    class Meta:
        default_permissions = ()

    @property
    def births(self) -> int:
        return self.enriched + self.pending

    @property
    def status(self) -> EnrichmentStatus:
        if not self.enriched:
            return EnrichmentStatus.PLACEHOLDER
        return EnrichmentStatus.PENDING if self.pending else EnrichmentStatus.ENRICHED
