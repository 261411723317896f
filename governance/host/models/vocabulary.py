from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.core.collation import reads_english
from governance.host.models.base import HostModel, public


class Facet(HostModel):
    code = models.TextField(_("code"), unique=True)
    name = models.TextField(_("name"))
    description = models.TextField(_("description"), null=True)
    cardinality = models.TextField(_("cardinality"))
    max_labels_per_entity = models.IntegerField(_("most labels per entity"), null=True)
    sort = models.IntegerField(_("order"), null=True)
    status = models.TextField(_("status"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("taxonomy_facets")
        verbose_name = _("facet")
        verbose_name_plural = _("facets")

    def __str__(self) -> str:
        return self.name


class Node(HostModel):
    code = models.TextField(_("code"), unique=True)
    name = models.TextField(_("name"))
    name_en = models.TextField(_("English name"), null=True)
    facet = models.ForeignKey(Facet, models.DO_NOTHING, verbose_name=_("facet"))
    parent = models.ForeignKey("self", models.DO_NOTHING, null=True, related_name="children", verbose_name=_("parent"))
    parent_facet = models.IntegerField(_("parent's facet"), null=True)
    depth = models.IntegerField(_("depth"), default=0)
    description = models.TextField(_("description"), null=True)
    status = models.TextField(_("status"), null=True)
    replaced_by = models.TextField(_("replaced by"), null=True)
    sort = models.IntegerField(_("order"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("taxonomy")
        verbose_name = _("topic")
        verbose_name_plural = _("topics")

    def __str__(self) -> str:
        return self.label

    @property
    def label(self) -> str:
        """The name in the reader's language."""
        return self.name_en if self.name_en and reads_english() else self.name

    @property
    def other_label(self) -> str:
        """The name in the other language, if it differs."""
        return next((name for name in (self.name, self.name_en) if name and name != self.label), "")


class FacetRequirement(HostModel):
    facet = models.ForeignKey(Facet, models.DO_NOTHING, verbose_name=_("facet"))
    composition_level = models.TextField(_("composition level"))
    requirement = models.TextField(_("requirement"))

    class Meta(HostModel.Meta):
        db_table = public("taxonomy_matrix")


class LabelRule(HostModel):
    name = models.TextField(_("name"))
    facet = models.ForeignKey(Facet, models.DO_NOTHING, verbose_name=_("facet"))
    rule_type = models.TextField(_("type"))
    condition = models.JSONField(_("condition"))
    result_label = models.TextField(_("topic"))
    priority = models.IntegerField(_("priority"), null=True)
    status = models.TextField(_("status"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("label_rules")
        verbose_name = _("label rule")
        verbose_name_plural = _("label rules")

    def __str__(self) -> str:
        return self.name


class Label(HostModel):
    entity_code = models.TextField(_("entity"))
    label_code = models.TextField(_("topic"))
    assigned_by = models.TextField(_("assigned by"), null=True)
    rule_id = models.IntegerField(_("rule"), null=True)
    assigned_at = models.DateTimeField(_("assigned"), null=True)

    class Meta(HostModel.Meta):
        db_table = public("entity_labels")
        verbose_name = _("label")
        verbose_name_plural = _("labels")

    def __str__(self) -> str:
        return f"{self.entity_code} → {self.label_code}"


class GroupingPolicy(HostModel):
    id = None
    scope = models.TextField(_("scope"), primary_key=True)
    threshold = models.IntegerField(_("threshold"))
    grouping_dimension = models.TextField(_("grouping dimension"), null=True)
    active = models.BooleanField(_("active"))

    class Meta(HostModel.Meta):
        db_table = public("rp_grouping_policy")
