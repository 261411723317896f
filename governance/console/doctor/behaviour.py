"""The host's constraints and triggers that change what the console does."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.console.doctor.expectations import INSERTS, REQUIRED_TABLES
from governance.console.doctor.findings import Finding, Level, error_if
from governance.console.doctor.structure import columns_of
from governance.core import sql
from governance.core.schema import has_schema
from governance.council import actions as council_actions
from governance.host.models import ActionType, Request
from governance.host.selectors import catalog
from governance.review.changes import RETRACT, REVIEW

DEEPEST_TRIED = 10
GUARDS = {"governance_inserting", "governance_updating", "governance_never_deleted", "governance_history_update"}
# What the console writes: (table, column, values, whether reviewing needs it).
WRITTEN = (
    ("approval_requests", "action", ["review"], True),
    ("approval_requests", "status", Request.Status.values, True),
    ("approval_requests", "priority", ["normal"], True),
    ("approval_requests", "source", [council_actions.HANDLER], True),
    ("approval_requests", "request_type", ["assignment_approve", "assignment_reject", "assignment_retract"], True),
    ("apr_approvals", "approver_type", ["human"], True),
    ("apr_approvals", "decision", ["approve", "reject"], True),
    ("apr_action_types", "handler_ref", [council_actions.HANDLER], True),
    ("birth_registry", "composition_level", ["atom"], True),
    ("taxonomy", "status", ["active", "deprecated"], False),
    ("universal_edges", "edge_type", ["RELATED", "BROADER", "NARROWER"], False),
)


def values() -> Iterator[Finding]:
    for table, column, wanted, essential in WRITTEN:
        if refused := [value for value in wanted if _refuses(table, column, value)]:
            yield _needed(error_if(essential), table, column, refused)
    widen = _("Nothing is needed. To lift this, the host's owner can widen the column's CHECK constraint.")
    if _refuses("entity_labels", "assigned_by", "axis_promote"):
        if _refuses("entity_labels", "assigned_by", "user"):
            yield _needed(Level.ERROR, "entity_labels", "assigned_by", ["axis_promote"])
        else:
            problem = _("The host refuses “axis_promote”, so promoted labels say “user”.")
            yield Finding(Level.NOTICE, "constraint", "public.entity_labels.assigned_by", problem, widen)
    if _refuses("taxonomy", "status", "candidate"):
        problem = _("The host refuses candidate topics, so a proposed topic waits inside its request.")
        yield Finding(Level.NOTICE, "constraint", "public.taxonomy.status", problem, widen)
    if depth := next((depth for depth in range(1, DEEPEST_TRIED) if _refuses("taxonomy", "depth", depth)), None):
        problem = _("A topic can be at most %(depth)d levels below a root.") % {"depth": depth - 1}
        yield Finding(Level.NOTICE, "constraint", "public.taxonomy.depth", problem, widen)


def _refuses(table: str, column: str, value: object) -> bool:
    return column in columns_of(table) and not catalog.accepts(table, column, value)


def _needed(level: Level, table: str, column: str, refused: list[str]) -> Finding:
    problem = _("The host refuses values that the console writes: %(values)s.") % {"values": ", ".join(refused)}
    remedy = _("Ask the host's owner to allow them in this column.")
    return Finding(level, "constraint", f"public.{table}.{column}", problem, remedy)


def triggers() -> Iterator[Finding]:
    found = sql.rows(sql.load("console/doctor/triggers"), [list(INSERTS)])
    for row in found:
        subject = f"{row['table_name']}.{row['name']}"
        if row["ours"] and not row["enabled"]:
            schema = "public" if row["table_name"] == "axis_registry" else "governance"
            remedy = f"ALTER TABLE {schema}.{row['table_name']} ENABLE TRIGGER {row['name']};"
            problem = _("This trigger of the console is disabled, so a guard or the history is not kept.")
            yield Finding(Level.WARNING, "guard", f"{schema}.{subject}", problem, remedy)
        elif row["enabled"] and not row["ours"]:
            remedy = _("Nothing, if the console's role may use all that %(function)s does.") % row
            yield Finding(
                Level.NOTICE, "trigger", f"public.{subject}", _effect(row["table_name"], row["source"]), remedy
            )
    gone = GUARDS - {row["name"] for row in found if row["table_name"] == "axis_registry"}
    if gone and has_schema():
        problem = _("The registry lacks the console's triggers %(names)s.") % {"names": ", ".join(sorted(gone))}
        yield Finding(Level.WARNING, "guard", "public.axis_registry", problem, _("Restore them from a backup."))


def _effect(table: str, source: str) -> str:
    if "birth_registry" in source and table == "taxonomy":
        return _("Every new topic is born for good, so a proposed topic waits inside its request.")
    if "birth_registry" in source:
        return _("Each row that the console adds here is born for good.")
    if "quorum" in source:
        return _("The host counts quorum by its own rule, which a request must meet as well as the console's policy.")
    if "raise " in source.lower():
        return _("This trigger can refuse the console's writes. The user then sees its message.")
    return _("This trigger runs on the console's writes, and may change them.")


def restrictions() -> Iterator[Finding]:
    for row in sql.rows(sql.load("console/doctor/restrictions"), [[*REQUIRED_TABLES, *INSERTS]]):
        subject = f"public.{row['table_name']}"
        if row["kind"] == "row_security":
            problem = _("Row security may hide rows from the console, which then miscounts, or refuse its writes.")
            remedy = f"CREATE POLICY console ON {subject} TO governance_console USING (true);"
            yield Finding(Level.WARNING, "row_security", subject, problem, remedy)
        elif row["kind"] == "rule":
            problem = _("The rule %(definition)s rewrites statements, which the console's writes do not allow.") % row
            yield Finding(Level.WARNING, "rule", subject, problem, _("Ask the host's owner to use a trigger instead."))
        else:
            problem = _("The constraint %(definition)s may refuse the console's writes.") % row
            yield Finding(
                Level.NOTICE, "constraint", subject, problem, _("Try one decision on a copy of the database.")
            )
    if columns_of("axis_assignment"):
        problem = _("The host has an older table of this name. The console leaves it alone, and keeps its own.")
        yield Finding(Level.NOTICE, "pilot_table", "public.axis_assignment", problem, _("See `axis-console fold_in`."))


def actions() -> Iterator[Finding]:
    if not catalog.has_table("apr_action_types"):
        return
    rows, set_up = ActionType.objects.in_bulk(list(council_actions.ACTIONS)), has_schema()
    for code in sorted(council_actions.ACTIONS):
        row, level = rows.get(code), error_if(code in {REVIEW.code, RETRACT.code})
        if row is None:
            if set_up:
                yield Finding(level, "action", code, _("The host lacks this action type."), "axis-console setup")
        elif row.status != "active":
            remedy = f"UPDATE public.apr_action_types SET status = 'active' WHERE action_code = '{code}';"
            yield Finding(level, "action", code, _("This action is inactive, so its requests are refused."), remedy)
        elif council_actions.unclaimed(code):
            problem = _("This action has no handler, so the host will not let its requests apply.")
            yield Finding(level, "action", code, problem, "axis-console setup --claim-actions")
        elif row.handler_ref not in {council_actions.HANDLER, council_actions.NO_HANDLER}:
            problem = _("The host names %(handler)s as this action's handler.") % {"handler": row.handler_ref}
            remedy = _("Make sure that it ignores requests whose source is axis-console.")
            yield Finding(Level.NOTICE, "action", code, problem, remedy)
