"""Information units. A host may refuse direct writes to them, so the console only reads."""

from django.contrib.postgres.fields import DateTimeRangeField
from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.host.models.base import HostModel, public


class Unit(HostModel):
    id = models.UUIDField(primary_key=True)
    canonical_address = models.TextField(_("address"), unique=True)
    unit_kind = models.TextField(_("kind"))
    lifecycle_status = models.TextField(_("lifecycle"))
    version_anchor_ref = models.UUIDField(null=True)
    owner_ref = models.TextField(_("owner"))
    parent_or_container_ref = models.UUIDField(_("primary container"), null=True)
    identity_profile = models.JSONField()
    deleted_at = models.DateTimeField(_("deleted"), null=True)
    doc_code = models.TextField(_("document"), null=True)
    section_type = models.TextField(_("section type"), null=True)
    section_code = models.TextField(_("section"), null=True)
    sort_order = models.IntegerField(_("order"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("information_unit")
        verbose_name = _("information unit")
        verbose_name_plural = _("information units")

    def __str__(self) -> str:
        return self.canonical_address


class UnitVersion(HostModel):
    id = models.UUIDField(primary_key=True)
    unit = models.ForeignKey(Unit, models.DO_NOTHING, related_name="versions")
    body = models.TextField()
    content_hash = models.TextField()
    version_seq = models.IntegerField()

    class Meta(HostModel.Meta):
        db_table = public("unit_version")


class UnitRelation(HostModel):
    id = models.UUIDField(primary_key=True)
    source_unit = models.ForeignKey(Unit, models.DO_NOTHING, related_name="+")
    target_unit = models.ForeignKey(Unit, models.DO_NOTHING, related_name="+")
    relation_type = models.TextField()
    relation_status = models.TextField()
    valid_time = DateTimeRangeField(null=True)

    class Meta(HostModel.Meta):
        db_table = public("iu_relation")


class UnitTag(HostModel):
    id = models.UUIDField(primary_key=True)
    unit = models.ForeignKey(Unit, models.DO_NOTHING, db_column="iu_id", related_name="tags")
    tag_key = models.TextField()
    confidence = models.FloatField(null=True)
    enrichment_source = models.TextField(null=True)

    class Meta(HostModel.Meta):
        db_table = public("iu_metadata_tag")
