from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from governance.audit.records import History
from governance.council.models import Motion

COLLECTION = "taxonomy"


class State(models.TextChoices):
    """Where a topic stands. On a host that allows it, `taxonomy.status` holds the same word."""

    CANDIDATE = "candidate", pgettext_lazy("an axis or a topic", "Candidate")
    PROVISIONAL = "provisional", _("Provisional")
    ACTIVE = "active", _("Official")
    DEPRECATED = "deprecated", _("Deprecated")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")


WAITING = (State.CANDIDATE, State.PROVISIONAL)
UNOFFICIAL = (*WAITING, State.REJECTED, State.WITHDRAWN)


class ProposedTopic(models.Model):
    """A topic's place on the ladder. It lets the queue find a topic that waits inside a request."""

    code = models.TextField(_("code"), primary_key=True)
    axis_code = models.TextField(_("axis"))
    name = models.TextField(_("name"))
    name_en = models.TextField(_("English name"), null=True)
    parent_code = models.TextField(_("parent"), null=True)
    description = models.TextField(_("description"), null=True)
    state = models.TextField(_("state"), choices=State, default=State.CANDIDATE)
    deferred = models.BooleanField(_("deferred"), default=False)
    motion = models.ForeignKey(Motion, models.DO_NOTHING, null=True, related_name="topics", verbose_name=_("request"))
    proposer = models.TextField(_("proposer"))
    proposer_id = models.IntegerField(null=True)
    by_human = models.BooleanField(_("asked for by a person"))
    # Of the content as its proposer sent it, so that a retry does not undo a member's choice of parent.
    fingerprint = models.TextField()
    proposed_at = models.DateTimeField(_("proposed"), db_default=Now())
    # `drafts.Extras` as JSON. The request records them, and the history's columns are sealed as they were released.
    extras = models.JSONField(default=dict, db_default={})
    history = History(excluded_fields=["extras"])

    class Meta:
        default_permissions = ()
        verbose_name = _("proposed topic")
        verbose_name_plural = _("proposed topics")
        indexes = [models.Index(fields=["state", "axis_code"])]

    def __str__(self) -> str:
        return self.name


class Backing(models.Model):
    """Old tags that will become candidates once their topic is official."""

    code = models.TextField(primary_key=True)
    tags = models.BigIntegerField()
    entities = models.BigIntegerField()

    class Meta:
        default_permissions = ()


class TopicList(models.Model):
    """The content of a request that is too large for pages to read. The request names it by its digest."""

    digest = models.TextField(primary_key=True)
    content = models.JSONField()

    class Meta:
        default_permissions = ()
