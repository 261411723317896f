"""What the console asks of the host's backups, reloads and replication."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.console.doctor.findings import Finding, Level, error_if
from governance.console.doctor.structure import columns_of
from governance.core import sql
from governance.core.schema import has_schema

ASSIGNMENTS = "governance.axis_assignment"
# Each key's column, its target, and whether a reload may put off its check.
FOREIGN_KEYS = {
    "axis_assignment_axis": ("axis_code", "public.axis_registry", "axis_code", False),
    "axis_assignment_node": ("node_ref", "public.taxonomy", "code", True),
    "axis_assignment_rule": ("rule_ref", "public.label_rules", "id", True),
}
# The host's tables that the console updates or deletes from, and whether reviewing does.
CHANGED = {"entity_labels": True, "approval_requests": True} | dict.fromkeys(
    ("apr_action_types", "axis_registry", "birth_registry", "taxonomy", "taxonomy_facets", "universal_edges"), False
)


def backups() -> Iterator[Finding]:
    logins = sql.rows(sql.load("console/doctor/backup"))
    if not (owner := next((login for login in logins if login["owns_host"]), None)):
        return
    others = [login["name"] for login in logins if login["is_for_backups"] and not login["is_superuser"]]
    if not owner["is_superuser"] and not (has_schema() and owner["can_dump"]):
        problem = _(
            "A pg_dump by this role fails on the console's schema until it holds governance_backup, which can read"
            " password hashes and sessions too."
        )
        remedy = f"GRANT governance_backup TO {owner['name']};"
        if has_schema() and owner["name"] in others:
            problem, remedy = _("The backup role cannot read all of the console's tables."), "axis-console setup"
        covered = not has_schema() or any(login["can_dump"] and login["name"] in others for login in logins)
        yield Finding(Level.NOTICE if covered else Level.WARNING, "backup", owner["name"], problem, remedy)
    problem = _("A dump that leaves out the schema governance does not restore: this table's triggers call into it.")
    remedy = _("Dump the whole database, or restore without those triggers. See “Backup and restore” in the manual.")
    yield Finding(Level.NOTICE, "backup", "public.axis_registry", problem, remedy)


def reloads() -> Iterator[Finding]:
    for _column, table, _key, deferrable in FOREIGN_KEYS.values():
        if deferrable:
            problem = _("The console's foreign key blocks TRUNCATE on %(table)s.") % {"table": table}
            remedy = _("To reload it, run SET CONSTRAINTS ALL DEFERRED, DELETE and COPY in one transaction.")
            yield Finding(Level.NOTICE, "reload", table, problem, remedy)


def foreign_keys() -> Iterator[Finding]:
    if not columns_of(ASSIGNMENTS):
        return
    found = {row["name"]: row for row in sql.rows(sql.load("console/doctor/foreign_keys"))}
    for name, (column, table, key, deferrable) in FOREIGN_KEYS.items():
        if name in found and found[name]["enforced"] and found[name]["target"] == table:
            continue
        problem = _(
            "The foreign key %(name)s is missing, is not enforced, or leads elsewhere, so a row of %(table)s that an"
            " assignment names can be deleted."
        ) % {"name": name, "table": table}
        remedy = (
            f"ALTER TABLE {ASSIGNMENTS} DROP CONSTRAINT IF EXISTS {name}, ADD CONSTRAINT {name}"
            f" FOREIGN KEY ({column}) REFERENCES {table} ({key}){' DEFERRABLE' if deferrable else ''};"
        )
        yield Finding(Level.WARNING, "foreign_key", table, problem, remedy)


def publications() -> Iterator[Finding]:
    published = sql.rows(sql.load("console/doctor/published"), [list(CHANGED)])
    for schema, name in sorted({(row["schema"], row["name"]) for row in published if not row["has_identity"]}):
        problem = _("This table is published with no replica identity, so the console cannot change its rows.")
        remedy = f"ALTER TABLE {schema}.{name} REPLICA IDENTITY FULL;"
        yield Finding(error_if(CHANGED.get(name, True)), "publication", f"{schema}.{name}", problem, remedy)
    for row in published:
        if (row["schema"], row["name"]) == ("governance", "auth_user"):
            problem = _("This publication carries the console's tables, with password hashes and sessions.")
            remedy = _("Have its subscribers leave out the schema governance, or publish TABLES IN SCHEMA public.")
            yield Finding(Level.NOTICE, "publication", row["publication"], problem, remedy)
