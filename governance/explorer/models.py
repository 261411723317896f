from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext as translate
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History
from governance.core.errors import Unavailable


class Purpose(models.TextChoices):
    SOURCE = "source", _("Source")
    RESOLVER = "resolver", _("Resolver")
    ADAPTER = "adapter", _("Outside program")


class AllowedSource(models.Model):
    """Something that registry rows may name. A withdrawn row stays, so that setup does not allow it again."""

    purpose = models.TextField(_("purpose"), choices=Purpose)
    name = models.TextField(_("name"))
    is_allowed = models.BooleanField(_("allowed"), default=True)
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("allowed source")
        verbose_name_plural = _("allowed sources")
        constraints = [models.UniqueConstraint(name="allowed_source_once", fields=["purpose", "name"])]

    def __str__(self) -> str:
        return self.name


def between(least: int, most: int) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class Settings(models.Model):
    """The one row of limits, and of defaults for what a registry row leaves empty."""

    id = models.SmallIntegerField(primary_key=True, default=1, editable=False)
    route_prefix = models.CharField(
        _("default route prefix"),
        max_length=200,
        validators=[RegexValidator(r"\{axis\}", _("Include {axis}, which stands for the axis code."))],
        help_text=_("For an axis that has none. {axis} stands for its code."),
    )
    grouping_scope = models.CharField(
        _("default grouping policy"), max_length=200, help_text=_("The policy's scope, for an axis that names none.")
    )
    time_limit_ms = models.PositiveIntegerField(
        _("time limit (ms)"), validators=between(50, 60_000), help_text=_("For reading one axis or one resolver.")
    )
    check_limit_ms = models.PositiveIntegerField(
        _("check limit (ms)"),
        validators=between(50, 60_000),
        help_text=_("How long the list of axes waits for each one."),
    )
    most_nodes = models.PositiveIntegerField(
        _("most topics"), validators=between(1, 200_000), help_text=_("A source with more rows marks its axis.")
    )
    count_bound = models.PositiveIntegerField(
        _("count up to"),
        validators=between(1, 1_000_000),
        help_text=_("A topic with more labels shows an estimate or a lower bound."),
    )
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("explorer settings")
        verbose_name_plural = _("explorer settings")
        constraints = [models.CheckConstraint(name="explorer_settings_one_row", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @classmethod
    def current(cls) -> "Settings":
        if found := cls.objects.first():
            return found
        raise Unavailable(translate("The explorer has no settings yet. An operator must run setup."))


class Supply(models.Model):
    """The latest delivery of an axis's nodes by an outside program."""

    axis_code = models.TextField(primary_key=True)
    adapter = models.TextField()
    digest = models.TextField()
    supplied_by = models.TextField()
    supplied_at = models.DateTimeField()

    class Meta:
        default_permissions = ()


class AdapterNode(models.Model):
    """Its columns have the names that a source's are expected to have, so it needs no map."""

    axis_code = models.TextField()
    node_code = models.TextField()
    label = models.TextField()
    parent_codes = ArrayField(models.TextField())
    count_value = models.BigIntegerField(null=True)
    status = models.TextField(null=True)
    entity_code = models.TextField(null=True)
    attributes = models.JSONField()
    sort_order = models.IntegerField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="adapter_node_once", fields=["axis_code", "node_code"])]
