"""Node contracts that the host wrote by hand."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.console.doctor.findings import Finding, Level
from governance.explorer.selectors.comparison import host_contracts


def hand_written() -> Iterator[Finding]:
    for view in host_contracts():
        text = _("This view is a node contract of the host's own, so a new axis does not appear in it.")
        remedy = _("See `axis-console compare_contract %(view)s`, then `axis-console upgrade_host node-contract`.")
        yield Finding(Level.NOTICE, "node_contract", view, text, remedy % {"view": view})
