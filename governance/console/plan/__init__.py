"""All that setup would do outside its own schema, worked out by reading alone.

A rehearsal that is rolled back would not do: it locks the host's tables and moves its sequences.
"""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from governance.console.doctor import operations
from governance.console.plan import access, definitions, rows
from governance.console.selectors import preflight
from governance.core.schema import has_schema, read_only
from governance.host.selectors import standalone
from governance.registry.selectors.projection_plan import ProjectionPlan


def plan(
    *, uncertain: Mapping[str, str], create_host: bool = False, claim_actions: bool = False
) -> dict[str, list[str]]:
    """Sentences under their headings. It refuses what setup would refuse, apart from missing privileges."""
    with read_only():
        new_host = create_host and not standalone.is_standalone()
        if new_host:
            standalone.check_empty()
        else:
            preflight.check_host()
        axes = ProjectionPlan(uncertain, may_add_facets=new_host or standalone.is_standalone())
        blocker = preflight.privilege_blocker(claim_actions=claim_actions)
        sections = {
            _("Host tables"): definitions.standalone_host() if new_host else [],
            _("Roles, which the whole server shares"): access.roles(),
            _("Schema"): [] if has_schema() else [_("Create the schema governance, for the console's own tables.")],
            _("Changes to the host's definitions"): definitions.migrations(),
            _("Privileges"): access.grants(),
            _("Rows"): [*rows.actions(claim=claim_actions), *rows.axes(axes)],
            _("The host's backups and reloads"): [] if has_schema() else _operations(),
            _("Needed first"): [blocker] if blocker else [],
        }
    return {heading: lines for heading, lines in sections.items() if lines}


def _operations() -> list[str]:
    found = (*operations.backups(), *operations.reloads())
    return [f"{finding.subject}: {finding.problem} {finding.remedy}" for finding in found]
