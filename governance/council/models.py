from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History
from governance.host.models import Request
from governance.host.models.requests import Risk


class QuorumPolicy(models.Model):
    """Who must approve a request of one risk level. One of them is always a person."""

    risk_level = models.TextField(_("risk level"), primary_key=True, choices=Risk)
    needs_president = models.BooleanField(_("needs the president"))
    other_seats = models.PositiveSmallIntegerField(
        _("other seats needed"), help_text=_("Approvals needed besides the president's, if that is needed.")
    )
    counts_ai = models.BooleanField(
        _("AI seats count"), help_text=_("AI seats may fill the other seats. They never suffice without a person.")
    )
    expires_after_days = models.PositiveSmallIntegerField(_("requests expire after (days)"))
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("quorum policy")
        verbose_name_plural = _("quorum policies")
        constraints = [
            models.CheckConstraint(
                name="quorum_needs_someone",
                condition=models.Q(needs_president=True) | models.Q(other_seats__gte=1),
                violation_error_message=_("A policy must need at least one vote."),
            ),
            models.CheckConstraint(
                name="quorum_expiry_positive",
                condition=models.Q(expires_after_days__gte=1),
                violation_error_message=_("A request must stay open for at least a day."),
            ),
        ]

    def __str__(self) -> str:
        return str(self.get_risk_level_display())


class AcceptedRisk(models.Model):
    """The risk level last accepted for an action. The host's row can raise it at any time, but not lower it."""

    action_code = models.TextField(_("action"), primary_key=True)
    risk_level = models.TextField(_("risk level"), choices=Risk)
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("accepted risk level")
        verbose_name_plural = _("accepted risk levels")

    def __str__(self) -> str:
        return self.action_code


class RemovalPolicy(models.Model):
    """One row: how many labels written by other programs a reviewer may remove without the council."""

    labels_a_day = models.PositiveIntegerField(
        _("labels in 24 hours"),
        help_text=_("For each reviewer. It counts only labels that the console did not write. 0 allows none."),
    )
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("removal policy")
        verbose_name_plural = _("removal policies")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)


class Seat(models.Model):
    """A place on the council. Votes carry its name, so a seat is ended, never renamed or handed on."""

    class Kind(models.TextChoices):
        PRESIDENT = "president", _("President")
        COUNCIL = "council", _("Council")
        AI = "ai", _("AI")

    name = models.CharField(_("seat name"), max_length=200)
    kind = models.TextField(_("kind"), choices=Kind)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.DO_NOTHING,
        db_constraint=False,
        null=True,
        blank=True,
        related_name="seats",
        verbose_name=_("person"),
    )
    agent_name = models.CharField(_("agent"), max_length=200, blank=True)
    active = models.BooleanField(_("active"), default=True)
    sponsor_id = models.IntegerField(_("sponsor"), null=True, blank=True)
    given_at = models.DateTimeField(_("given"), default=timezone.now)
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("seat")
        verbose_name_plural = _("seats")
        constraints = [
            models.UniqueConstraint(
                Lower("name"), name="seat_name_unique", violation_error_message=_("Another seat has this name.")
            ),
            models.UniqueConstraint(
                fields=["user"],
                condition=models.Q(active=True),
                name="seat_one_per_person",
                violation_error_message=_("This person already has a seat."),
            ),
            models.UniqueConstraint(
                fields=["agent_name"],
                condition=models.Q(active=True, kind="ai"),
                name="seat_one_per_agent",
                violation_error_message=_("This agent already has a seat."),
            ),
            models.CheckConstraint(
                name="seat_holder_fits_kind",
                condition=(models.Q(kind="ai", user=None) & ~models.Q(agent_name=""))
                | models.Q(kind__in=["president", "council"], user__isnull=False, agent_name=""),
                violation_error_message=_("An AI seat names an agent, and any other seat names a person."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def holder(self) -> str:
        try:
            return self.user.get_username() if self.user else self.agent_name or self.person
        except ObjectDoesNotExist:
            return self.person

    @property
    def person(self) -> str:
        """The same for all the seats that one person or agent ever holds."""
        return f"user:{self.user_id}" if self.user_id else f"agent:{self.agent_name.lower()}"


class Motion(models.Model):
    """The console's own record of a council request.

    Other programs can write the host's requests. Only a request with a motion is ever applied, and
    only while its content still matches `digest`.
    """

    class Outcome(models.TextChoices):
        OPEN = "open", _("Open")
        APPLIED = "applied", _("Applied")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        EXPIRED = "expired", _("Expired")
        FAILED = "failed", _("Could not pass")
        CLOSED = "closed", _("Closed elsewhere")

    request = models.OneToOneField(
        Request, models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="motion"
    )
    kind = models.TextField(_("kind"))
    target = models.TextField(_("target"))
    # By language. The host's request holds only the default one's.
    titles = models.JSONField(_("title"), default=dict)
    axis_code = models.TextField(_("axis"), null=True)
    proposer = models.TextField(_("proposer"))
    proposer_id = models.IntegerField(null=True)
    recused = models.TextField(_("may not vote"), default="")
    digest = models.TextField()
    # The quorum at filing. A policy that is lowered later does not lower it.
    needs_president = models.BooleanField(_("needs the president"), default=False)
    other_seats = models.PositiveSmallIntegerField(_("other seats needed"), default=0)
    counts_ai = models.BooleanField(_("AI seats count"), default=True)
    filed_at = models.DateTimeField(_("filed"), default=timezone.now)
    expires_at = models.DateTimeField(_("expires"))
    outcome = models.TextField(_("outcome"), choices=Outcome, default=Outcome.OPEN)
    passed_alone = models.BooleanField(
        _("passed by its proposer, as a council of one"), db_default=False, default=False
    )
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("council request")
        verbose_name_plural = _("council requests")
        indexes = [models.Index(fields=["outcome", "kind"]), models.Index(fields=["target"])]

    def __str__(self) -> str:
        return self.title

    @property
    def title(self) -> str:
        """In the reader's language."""
        titles = self.titles or {}
        return titles.get(get_language()) or titles.get(settings.LANGUAGE_CODE) or f"{self.kind} {self.target}"


class OtherRequest(models.Model):
    """Marks a request that another tool filed. The host's table has no index that could find these."""

    request_id = models.IntegerField(primary_key=True)

    class Meta:
        default_permissions = ()


class RequestScan(models.Model):
    """One row: how far the host's requests have been searched for those of other tools."""

    last_id = models.IntegerField()

    class Meta:
        default_permissions = ()
