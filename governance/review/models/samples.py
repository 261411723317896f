"""Samples. Their tables and migrations belong to the app label `assurance`, by which other programs know them."""

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _


class Sample(models.Model):
    """A frozen set of candidates, of which `size` were drawn at random. Its result is read from their decisions.

    A sequential sample is `tuned_for` the target at its draw. Its `size` is the most that it may still use.
    """

    filters = models.TextField(_("filters"))
    axis_codes = models.JSONField(_("axes"))
    population = models.IntegerField(_("candidates in the set"))
    size = models.IntegerField(_("sample size"))
    left_out = models.JSONField(_("left out"))
    drawn_by = models.TextField(_("drawn by"))
    drawn_by_id = models.IntegerField()
    drawn_at = models.DateTimeField(_("drawn"), db_default=Now())
    stopped_at = models.DateTimeField(_("stopped"), null=True)
    tuned_for = models.DecimalField(max_digits=5, decimal_places=4, null=True)

    class Meta:
        app_label = "assurance"
        default_permissions = ()
        verbose_name = _("sample")
        verbose_name_plural = _("samples")

    def __str__(self) -> str:
        return _("Sample %(number)s") % {"number": self.pk}

    @property
    def is_sequential(self) -> bool:
        return self.tuned_for is not None


class SampleMember(models.Model):
    """A candidate of a sample's set, at the revision that was frozen."""

    sample = models.ForeignKey(Sample, models.DO_NOTHING, db_index=False, related_name="members")
    assignment_id = models.UUIDField()
    revision = models.IntegerField()
    entity_code = models.TextField()
    node_code = models.TextField()
    drawn = models.BooleanField()
    # A sequential sample marks none as `drawn`. It takes them in this order, from 1, for as long as it needs.
    position = models.IntegerField(null=True)

    class Meta:
        app_label = "assurance"
        default_permissions = ()
        # Keyed on the claim, not on the assignment: proposing it again with another score earns no second draw.
        constraints = [models.UniqueConstraint(name="a_claim_is_sampled_once", fields=["entity_code", "node_code"])]
        indexes = [
            models.Index(name="sample_members", fields=["sample", "id"]),
            models.Index(name="sample_drawn", fields=["sample", "assignment_id"], condition=Q(drawn=True)),
            models.Index(name="sample_order", fields=["sample", "position"], condition=Q(position__isnull=False)),
        ]
