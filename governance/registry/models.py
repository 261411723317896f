from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History, HostAttribution
from governance.host.models.base import HostModel, public
from governance.registry import choices

COLLECTION = "axis_registry"
DEFAULT_RULE = "default"
VOCABULARY_PREFIX = "taxonomy:"
FRACTION = [MinValueValidator(0), MaxValueValidator(1)]


def optional_text(label: Any, **options: Any) -> Any:
    return models.TextField(label, null=True, blank=True, **options)


class ReturnsWhen(models.TextChoices):
    TEXT = "text", _("When the text changes")
    PROPOSAL = "proposal", _("When its score or evidence changes")


class CoverageRule(models.Model):
    """The thresholds of the axes that name this rule."""

    code = models.SlugField(_("code"), primary_key=True, max_length=100)
    name = models.CharField(_("name"), max_length=200)
    confidence_threshold = models.DecimalField(
        _("confidence threshold"),
        max_digits=5,
        decimal_places=4,
        validators=FRACTION,
        help_text=_("A candidate below this is never approved in a batch."),
    )
    allow_override = models.BooleanField(
        _("allow overrides"), help_text=_("A reviewer may approve one candidate below the threshold, with a reason.")
    )
    stale_after_days = models.PositiveSmallIntegerField(
        _("stale after (days)"),
        validators=[MinValueValidator(1)],
        help_text=_("An undecided candidate or a coverage verdict older than this is stale."),
    )
    precision_target = models.DecimalField(
        _("precision target"),
        max_digits=5,
        decimal_places=4,
        validators=FRACTION,
        help_text=_("A sample must show at least this precision before the rest of its set can be approved."),
    )
    returns_when = models.TextField(
        _("a rejected candidate returns"),
        choices=ReturnsWhen,
        default=ReturnsWhen.TEXT,
        db_default=ReturnsWhen.TEXT.value,
        help_text=_(
            "If it is proposed again: only once the entity's text has changed, or with any new score or evidence."
        ),
    )
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("coverage rule")
        verbose_name_plural = _("coverage rules")
        constraints = [
            models.CheckConstraint(
                name="coverage_rule_fractions",
                condition=models.Q(confidence_threshold__range=(0, 1), precision_target__range=(0, 1)),
            )
        ]

    def __str__(self) -> str:
        return self.name


class Axis(models.Model):
    """A row of `public.axis_registry`. The table may predate the console, so SQL creates or extends it."""

    axis_code = models.TextField(_("code"), primary_key=True)
    axis_name = models.TextField(_("name"))
    axis_family = models.TextField(_("family"), choices=choices.Family, default=choices.Family.STRUCTURAL)
    axis_kind = models.TextField(_("kind"), choices=choices.Kind, default=choices.Kind.DETERMINISTIC)
    domain = optional_text(_("domain"))
    scope = models.TextField(_("scope"), choices=choices.Scope, default=choices.Scope.GLOBAL)
    notes = optional_text(_("notes"))

    owner_scope_ref = models.TextField(_("owner"), blank=True, default="")
    owner_governance_ref = optional_text(_("governing body"))
    coverage_rule_ref = models.TextField(_("coverage rule"), blank=True, default="")
    issue_path_ref = models.TextField(_("event type for findings"), blank=True, default="")
    cardinality = models.TextField(
        _("each entity gets"), choices=choices.Cardinality, default=choices.Cardinality.MULTIPLE
    )
    max_labels_per_entity = models.PositiveIntegerField(_("most labels per entity"), default=0)
    required_reviewers = models.PositiveSmallIntegerField(
        _("reviewers per candidate"), default=1, validators=[MinValueValidator(1)]
    )

    vocabulary_source = optional_text(_("vocabulary source"))
    node_kind = models.TextField(_("kind of topic"), choices=choices.NodeKind, default=choices.NodeKind.ENTITY)
    relation_store = models.TextField(
        _("where links are kept"), choices=choices.RelationStore, default=choices.RelationStore.NONE
    )
    assignment_store = models.TextField(
        _("where labels are kept"), choices=choices.AssignmentStore, default=choices.AssignmentStore.INTRINSIC
    )
    grouping_policy_ref = optional_text(_("grouping policy"))
    projection_view = optional_text(_("view for other tools"))

    source_kind = optional_text(_("kind of source"), choices=choices.SourceKind)
    node_source = optional_text(_("source of topics"))
    node_filter = models.JSONField(_("row filter"), null=True, blank=True)
    derived_from = models.JSONField(_("derived from"), null=True, blank=True)
    relation_source = optional_text(_("source of links"))
    root_rule = models.TextField(_("rule for the top level"), blank=True, default="")
    child_rule = optional_text(_("rule for lower levels"))
    lifecycle_field = optional_text(_("status column"))
    substrate_resolver = optional_text(_("resolver"))
    pivots_ref = optional_text(_("pivots"))
    route_prefix = optional_text(_("route prefix"))
    count_semantics = optional_text(_("how counts add up"), choices=choices.CountSemantics)
    reliability_source = optional_text(_("reliability source"))
    child_grouping_policy_ref = optional_text(_("child grouping policy"))
    ui_render_kind = optional_text(_("shown as"), choices=choices.RenderKind)

    # A trigger keeps these two in step: write either one.
    lifecycle_status = models.TextField(_("state"), choices=choices.Lifecycle, default=choices.Lifecycle.REGISTER)
    status = models.TextField(_("status"), choices=choices.Status, default=choices.Status.CANDIDATE)
    governance_class = optional_text(_("class"), choices=choices.GovernanceClass)
    approval_ref = optional_text(_("approval"))
    created_by = models.TextField(_("created by"))
    created_at = models.DateTimeField(_("created"), db_default=Now())
    history = History()

    class Meta:
        managed = False
        db_table = '"public"."axis_registry"'
        default_permissions = ()
        verbose_name = _("axis")
        verbose_name_plural = _("axes")

    def __str__(self) -> str:
        return self.axis_name or self.axis_code

    @property
    def facet_code(self) -> str | None:
        """The facet whose topics are this axis's nodes."""
        source = self.vocabulary_source or ""
        return source.removeprefix(VOCABULARY_PREFIX) if source.startswith(VOCABULARY_PREFIX) else None

    @property
    def is_reviewed(self) -> bool:
        return self.axis_kind == choices.Kind.UNCERTAIN

    @property
    def is_draft(self) -> bool:
        return self.lifecycle_status in {choices.Lifecycle.BIRTH, choices.Lifecycle.REGISTER}

    @property
    def is_in_force(self) -> bool:
        return self.lifecycle_status in {choices.Lifecycle.ACTIVE, choices.Lifecycle.DEPRECATE}

    @property
    def classes(self) -> list[choices.GovernanceClass]:
        """The classes that it may be given. The first follows from its lifecycle."""
        usual = choices.GovernanceClass.CANDIDATE if self.is_draft else choices.GovernanceClass.OFFICIAL
        return [usual, *choices.CHOSEN_CLASSES]

    @property
    def label_limit(self) -> int:
        """The most labels that one entity may have on this axis. 0 is no limit."""
        return 1 if self.cardinality == choices.Cardinality.SINGLE else self.max_labels_per_entity


class Ownership(HostModel):
    """A row of the host's optional table of who answers for what. The console writes only accountable owners."""

    id = models.BigAutoField(primary_key=True)
    object_type = models.TextField(_("type"))
    object_ref = models.TextField(_("code"))
    scope = models.TextField(_("responsibility scope"))
    owner_kind = models.TextField(_("kind"))
    owner_gov_code = models.TextField(_("owner"))
    lifecycle_status = models.TextField(_("lifecycle"))
    approval_ref = models.TextField(_("approval"), null=True)
    history = History(attribution=HostAttribution)  # type: ignore[type-abstract]

    class Meta(HostModel.Meta):
        db_table = public("governance_object_ownership")
        verbose_name = _("ownership")
        verbose_name_plural = _("ownerships")

    def __str__(self) -> str:
        return f"{self.object_ref}: {self.owner_gov_code}"
