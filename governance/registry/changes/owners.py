from django.utils.translation import gettext as _

from governance.registry.models import Axis
from governance.registry.selectors import owners


def owner_warnings(axis: Axis) -> list[str]:
    """What applying a request writes to the host's table of owners."""
    if owners.recording_blocker() or not (found := owners.accountable(axis)):
        return []
    text = _("The host records %(owner)s as accountable for it, in the scope %(scope)s.")
    return [text % {"owner": owners.name_of(found.owner), "scope": found.scope}]
