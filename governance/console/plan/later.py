"""What the console writes to the host's tables after setup, and when."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.doctor.structure import columns_of
from governance.explorer.selectors.repointing import CURRENT

WRITES = {
    "approval_requests": gettext_lazy("A request for each decision."),
    "apr_approvals": gettext_lazy("Each vote."),
    "entity_labels": gettext_lazy("Labels, as reviewers approve, retract and repair them, and as topics merge."),
    "taxonomy": gettext_lazy("Topics, as they are proposed and as the council decides."),
    "taxonomy_facets": gettext_lazy("A facet for a new axis, and the limits that the council decides."),
    "birth_registry": gettext_lazy("A birth for each official axis and topic. Owners and addresses, on `enrich`."),
    "universal_edges": gettext_lazy("Links between topics."),
    "governance_object_ownership": gettext_lazy("The owner of each axis and topic that the council activates."),
    "system_issues": gettext_lazy(
        "Through fn_log_issue, one issue for each axis and detector, if the axis names an active event type."
        " Each is a permanent birth."
    ),
    "collection_registry": gettext_lazy("A row for axis_registry, only on `upgrade_host axis-collection --apply`."),
    CURRENT: gettext_lazy("Its definition, only on `upgrade_host node-contract --apply`."),
}


def writes() -> list[str]:
    lines = [f"{table}: {what}" for table, what in WRITES.items() if columns_of(table)]
    if absent := [table for table in WRITES if not columns_of(table)]:
        lines.append(_("Not written while the database lacks them: %(tables)s.") % {"tables": ", ".join(absent)})
    return lines
