"""The host's logical units, and the aliases of their addresses."""

from datetime import datetime
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History, HostAttribution
from governance.host.models.base import HostModel, public


class Authority(models.TextChoices):
    """The wider vocabulary also has "runtime", which never applies to a logical unit."""

    DRAFT = "draft", _("Draft")
    ENACTED = "enacted", _("Enacted")


class AliasKind(models.TextChoices):
    PREVIOUS = "previous_canonical", _("Previous address")
    RENAME = "rename", _("Rename")
    REDIRECT = "redirect", _("Redirect")
    EXTERNAL = "external_reference", _("External reference")


class LogicalUnit(HostModel):
    """`governance.identity.selectors.units.units()` adds the columns that only an upgraded host has."""

    id = models.UUIDField(primary_key=True)
    canonical_address = models.TextField(_("address"), unique=True)
    doc_code = models.TextField(_("document"), null=True)
    parent_id = models.UUIDField(_("parent"), null=True)
    section_type = models.TextField(_("section type"), null=True)
    section_code = models.TextField(_("section"), null=True)
    owner = models.TextField(_("owner"), null=True)
    identity_profile = models.JSONField(_("profile"))
    lifecycle_status = models.TextField(_("lifecycle"))

    class Meta(HostModel.Meta):
        db_table = public("tac_logical_unit")
        verbose_name = _("logical unit")
        verbose_name_plural = _("logical units")

    def __str__(self) -> str:
        return self.canonical_address

    @property
    def title(self) -> str:
        return str(self.identity_profile.get("title") or "") if isinstance(self.identity_profile, dict) else ""


def valid_at(moment: datetime) -> Q:
    """A window includes its start and excludes its end."""
    return Q(valid_from__lte=moment) & (Q(valid_until=None) | Q(valid_until__gt=moment))


class Alias(HostModel):
    id = None
    alias_id = models.UUIDField(primary_key=True)
    alias_text = models.TextField(_("alias"))
    target_unit_id = models.UUIDField(_("target"))
    alias_kind = models.TextField(_("kind"), choices=AliasKind)
    valid_from = models.DateTimeField(_("valid from"))
    valid_until = models.DateTimeField(_("valid until"), null=True)
    created_by = models.TextField(_("added by"))
    rationale = models.TextField(_("rationale"), null=True)
    scenario_ref = models.TextField(_("scenario"), null=True)
    history = History(attribution=HostAttribution)  # type: ignore[type-abstract]

    class Meta(HostModel.Meta):
        db_table = '"cutter_governance"."canonical_address_alias"'
        verbose_name = _("alias")
        verbose_name_plural = _("aliases")

    def __str__(self) -> str:
        return self.alias_text

    @property
    def has_ended(self) -> bool:
        return self.valid_until is not None and self.valid_until <= max(timezone.now(), self.valid_from)

    @property
    def state(self) -> tuple[str, Any]:
        """A badge's state and label."""
        if self.has_ended:
            return "ended", _("Ended")
        return ("info", _("Not begun")) if self.valid_from > timezone.now() else ("active", _("In force"))
