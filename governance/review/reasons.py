"""The reasons that one key gives. The first of each kind is a sheet's default."""

from django.utils.translation import gettext_lazy as _

QUICK_REASONS = (
    _("Not about this topic"),
    _("The topic is too broad"),
    _("The topic is too narrow"),
    _("Not enough evidence"),
)
OVERRIDE_REASONS = (
    _("I read it, and the topic is right"),
    _("The text says it in other words"),
    _("The title makes it clear"),
)
