from django.db import models
from django.utils.translation import gettext_lazy as _


class Requirement(models.TextChoices):
    MANDATORY = "mandatory", _("Mandatory")
    OPTIONAL = "optional", _("Optional")
    NOT_APPLICABLE = "not_applicable", _("Not applicable")
    UNSTATED = "unstated", _("Not stated")


class Cover(models.TextChoices):
    COVERED = "covered", _("Covered")
    CANDIDATE_ONLY = "candidate_only", _("Candidate only")
    UNCOVERED = "uncovered", _("Uncovered")


class CoverageVerdict(models.Model):
    """How one axis covered one group of entities at one scan. Whether it still holds is worked out on reading."""

    axis_code = models.TextField(_("axis"))
    collection = models.TextField(_("collection"))
    composition_level = models.TextField(_("composition level"))
    requirement = models.TextField(_("requirement"), choices=Requirement)
    covered = models.BigIntegerField(Cover.COVERED.label)
    candidate_only = models.BigIntegerField(Cover.CANDIDATE_ONLY.label)
    uncovered = models.BigIntegerField(Cover.UNCOVERED.label)
    snapshot = models.TextField(_("snapshot"))
    ruleset_hash = models.TextField(_("ruleset hash"))
    scanned_at = models.DateTimeField(_("scanned"))
    # What the hash was made from, so that SQL can tell that the rules have changed.
    ruleset = models.JSONField(null=True)

    class Meta:
        default_permissions = ()
        verbose_name = _("coverage verdict")
        verbose_name_plural = _("coverage")
        constraints = [
            models.UniqueConstraint(name="coverage_group", fields=["axis_code", "collection", "composition_level"])
        ]

    def __str__(self) -> str:
        return f"{self.axis_code} · {self.collection}"
