"""Indexes that the console's pages would use. It never adds one to a host's table itself."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.doctor.findings import Finding, Level
from governance.console.doctor.structure import columns_of
from governance.core import sql

LARGE = 100_000
WANTED = (
    ("entity_labels", "entity_code", gettext_lazy("an entity's labels")),
    ("entity_labels", "label_code", gettext_lazy("a topic's labels")),
    ("birth_registry", "collection_name", gettext_lazy("a collection's entities")),
    ("approval_requests", "code", gettext_lazy("a request by its code")),
    ("apr_approvals", "apr_id", gettext_lazy("a request's votes")),
    ("taxonomy", "facet_id", gettext_lazy("an axis's topics")),
    ("taxonomy", "parent_id", gettext_lazy("a topic's children")),
    ("universal_edges", "source_code", gettext_lazy("a topic's links")),
    ("universal_edges", "target_code", gettext_lazy("a topic's links")),
    ("unit_version", "unit_id", gettext_lazy("a unit's text")),
    ("information_unit", "doc_code", gettext_lazy("a document's units")),
    ("information_unit", "parent_or_container_ref", gettext_lazy("a unit's parts")),
    ("iu_relation", "source_unit_id", gettext_lazy("a unit's parts")),
    ("iu_relation", "target_unit_id", gettext_lazy("a unit's containers")),
)


def missing() -> Iterator[Finding]:
    sizes = "SELECT relname, reltuples FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r'"
    estimates = {row["relname"]: row["reltuples"] for row in sql.rows(sizes)}
    for table, column, purpose in WANTED:
        if table not in estimates or column not in columns_of(table):
            continue
        if not any(index["columns"][0] == column for index in sql.rows(sql.load("console/doctor/indexes"), [table])):
            problem = _("Finding %(what)s reads the whole table.") % {"what": purpose}
            remedy = f"CREATE INDEX CONCURRENTLY ON public.{table} ({column});"
            level = Level.WARNING if estimates[table] >= LARGE else Level.NOTICE
            yield Finding(level, "index", f"public.{table}.{column}", problem, remedy)
