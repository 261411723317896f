"""Lists a run's births beside their sources' facts.

Each source is read once a run, not once a batch. That keeps a run linear whatever the host has indexed.
"""

from collections.abc import Callable, Sequence

from governance.core import sql
from governance.host.selectors import catalog
from governance.identity.models import EnrichmentRun, SourceState
from governance.identity.selectors import owners, real_owners, sources

MOST_REFS = 50
RELATION_TABLES = {"universal_edges": "edges", "iu_relation": "unit_relations"}


def fill(run: EnrichmentRun, collections: Sequence[str], progress: Callable[[str], None]) -> int:
    """Returns how many births it listed. Those of a table that the console may not read stay pending."""
    # The worklist has no statistics, and a nested loop chosen for lack of them would be quadratic.
    sql.execute("SET LOCAL enable_nestloop = off; SET LOCAL jit = off; DELETE FROM governance.enrichment_worklist")
    real, real_params = real_owners.query()
    outdated = sql.rows(sql.load("identity/enrich/outdated_owners", real_owners=real), real_params)
    collections = sorted({*collections, *(row["collection_name"] for row in outdated)})
    wanted = sql.compose(
        "({pending} OR %(refresh)s AND (b.id <= %(resumed_at)s::bigint) IS NOT TRUE"
        " OR b.id = ANY (%(outdated)s::bigint[]))",
        pending=owners.PENDING,
    )
    params = {
        "refresh": run.refresh,
        "resumed_at": run.resumed_at,
        "outdated": sql.array(row["id"] for row in outdated),
    }
    tables, listed = sources.find(collections).values(), 0
    for source in (source for source in tables if source.state == SourceState.READY):
        progress(source.collection)
        statement = sql.load("identity/enrich/list_with_rows", wanted=wanted, **source.expressions())
        listed += sql.execute(statement, params | {"collection": source.collection, "state": source.state.value})
    for state in (SourceState.MISSING, SourceState.NO_KEY):
        if names := [source.collection for source in tables if source.state == state]:
            statement = sql.load("identity/enrich/list_without_rows", wanted=wanted)
            listed += sql.execute(statement, params | {"collections": names, "state": state.value})
    if listed:
        sql.execute(sql.load("identity/enrich/set_real_owners", real_owners=real), real_params)
        _add_relations()
    return listed


def _add_relations() -> None:
    parts = [sql.load(f"identity/enrich/{name}") for table, name in RELATION_TABLES.items() if catalog.has_table(table)]
    if parts:
        statement = sql.load("identity/enrich/relations", relations="UNION ALL\n".join(parts))
        sql.execute(statement, {"most": MOST_REFS})
