from functools import cached_property

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History
from governance.core.actors import Agent
from governance.council.models import Seat


class Scope(models.TextChoices):
    READ = "read", _("Read axes, topics, labels, requests and decisions")
    ENTITIES = "entities", _("Read entities and their text")
    CANDIDATES = "candidates", _("Submit candidates")
    TOPICS = "topics", _("Propose topics")
    NODES = "nodes", _("Supply the topics of an axis that an outside program feeds")
    VOTE = "vote", _("Vote from the agent's AI seat")


class State(models.TextChoices):
    ACTIVE = "active", _("Active")
    EXPIRED = "expired", _("Expired")
    REVOKED = "revoked", _("Revoked")


class Token(models.Model):
    """An agent's credential. Only the secret's digest is kept."""

    agent_name = models.TextField(_("agent"))
    purpose = models.TextField(_("purpose"))
    scopes = ArrayField(models.TextField(choices=Scope), verbose_name=_("scopes"))
    prefix = models.TextField(_("starts with"), unique=True)
    digest = models.TextField(_("digest"), unique=True)
    requests_a_minute = models.IntegerField(_("requests a minute"))
    # Set once the council allows it. A seat that is ended and given again is another seat.
    seat = models.ForeignKey(Seat, models.DO_NOTHING, null=True, related_name="+", verbose_name=_("votes from seat"))
    created_by = models.TextField(_("made by"))
    created_by_id = models.IntegerField(null=True)
    created_at = models.DateTimeField(_("made"), db_default=Now())
    expires_at = models.DateTimeField(_("expires"))
    revoked_at = models.DateTimeField(_("revoked"), null=True)
    history = History()

    class Meta:
        default_permissions = ()
        verbose_name = _("agent token")
        verbose_name_plural = _("agent tokens")

    def __str__(self) -> str:
        return f"{self.agent_name} ({self.prefix}…)"

    @cached_property
    def agent(self) -> Agent:
        if self.created_by_id is None:
            return Agent(self.agent_name)
        live = Token.objects.filter(agent_name=self.agent_name, revoked_at=None, expires_at__gt=timezone.now())
        shares_name = live.exclude(created_by_id=self.created_by_id).exists()
        return Agent(self.agent_name, self.created_by_id, shares_name)

    @property
    def state(self) -> State:
        if self.revoked_at:
            return State.REVOKED
        return State.EXPIRED if self.expires_at <= timezone.now() else State.ACTIVE

    @property
    def can_vote(self) -> bool:
        return Scope.VOTE in self.scopes and self.seat is not None and self.seat.active


class Usage(models.Model):
    """A token's requests in its current minute, shared by every instance of the console."""

    token = models.OneToOneField(Token, models.DO_NOTHING, primary_key=True, related_name="usage")
    minute_from = models.DateTimeField()
    requests = models.IntegerField()
    last_used_at = models.DateTimeField(_("last used"))

    class Meta:
        default_permissions = ()
