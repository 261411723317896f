from django.contrib.postgres.fields import DateTimeRangeField
from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.host.models.base import HostModel, public


class Birth(HostModel):
    entity_code = models.TextField(_("entity"), unique=True)
    collection_name = models.TextField(_("collection"))
    species_code = models.TextField(_("species"), null=True)
    composition_level = models.TextField(_("composition level"), null=True)
    dot_origin = models.TextField(_("origin"), null=True)
    born_at = models.DateTimeField(_("born"), null=True)
    governance_role = models.TextField(_("governance role"), null=True)
    certified = models.BooleanField(_("certified"), default=False)
    status = models.TextField(_("status"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("birth_registry")
        verbose_name = _("entity")
        verbose_name_plural = _("entities")

    def __str__(self) -> str:
        return self.entity_code


class ImportedEntity(HostModel):
    """Only a standalone host has this table."""

    id = None
    code = models.TextField(_("code"), primary_key=True)
    collection = models.TextField(_("collection"))
    title = models.TextField(_("title"), null=True)
    body = models.TextField(_("text"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("entities")
        verbose_name = _("imported entity")
        verbose_name_plural = _("imported entities")

    def __str__(self) -> str:
        return self.title or self.code


class Collection(HostModel):
    code = models.TextField(_("code"), null=True)
    collection_name = models.TextField(_("collection"), unique=True)
    governance_role = models.TextField(_("governance role"), null=True)
    owner = models.TextField(_("owner"), null=True)
    description_policy = models.TextField(_("description policy"), null=True)
    coverage_status = models.TextField(_("coverage status"), null=True)
    birth_code_column = models.TextField(_("birth code column"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("collection_registry")
        verbose_name = _("collection")
        verbose_name_plural = _("collections")

    def __str__(self) -> str:
        return self.collection_name


class Owner(HostModel):
    id = None
    code = models.TextField(_("code"), primary_key=True)
    name = models.TextField(_("name"))
    gov_type = models.TextField(_("type"), null=True)
    status = models.TextField(_("status"))

    class Meta(HostModel.Meta):
        db_table = public("governance_registry")
        verbose_name = _("owner")
        verbose_name_plural = _("owners")

    def __str__(self) -> str:
        return self.name


class Edge(HostModel):
    source_collection = models.TextField(_("source collection"))
    source_id = models.IntegerField(_("source id"))
    source_code = models.TextField(_("source"), null=True)
    target_collection = models.TextField(_("target collection"))
    target_id = models.IntegerField(_("target id"))
    target_code = models.TextField(_("target"), null=True)
    edge_type = models.TextField(_("type"))
    edge_subtype = models.TextField(_("subtype"), null=True)
    weight = models.FloatField(_("weight"), null=True)
    status = models.TextField(_("status"), null=True)
    confidence = models.FloatField(_("confidence"), null=True)
    valid_time = DateTimeRangeField(_("valid"), null=True)
    provenance = models.JSONField(_("provenance"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("universal_edges")
        verbose_name = _("edge")
        verbose_name_plural = _("edges")

    def __str__(self) -> str:
        return f"{self.source_code} {self.edge_type} {self.target_code}"
