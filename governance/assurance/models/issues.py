from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.audit.records import History, HostAttribution
from governance.host.models.base import HostModel, public


class Issue(HostModel):
    """A row of the host's optional issue log. The host's own function adds one, and gives it a permanent birth."""

    code = models.TextField(_("code"), null=True)
    title = models.TextField(_("title"))
    description = models.TextField(_("description"), null=True)
    status = models.TextField(_("status"))
    issue_type = models.TextField(_("type"), null=True)
    entity_code = models.TextField(_("entity"), null=True)
    source = models.TextField(_("source"), null=True)
    history = History(attribution=HostAttribution)  # type: ignore[type-abstract]

    class Meta(HostModel.Meta):
        db_table = public("system_issues")
        verbose_name = _("issue")
        verbose_name_plural = _("issues")

    def __str__(self) -> str:
        return self.title
