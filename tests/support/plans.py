"""How much a page reads, by the plans of its queries."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from governance.core import sql


def _most_read(plan):
    own = (plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0)) * plan["Actual Loops"]
    return max([own, *map(_most_read, plan.get("Plans", []))])


def most_read(client, path, *tables):
    """The most rows that any step reads, among the page's queries that name one of `tables`."""
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200
    statements = [query["sql"] for query in queries if any(table in query["sql"] for table in tables)]
    plans = [sql.value(f"EXPLAIN (ANALYZE, FORMAT JSON) {statement}")[0]["Plan"] for statement in statements]
    return max(map(_most_read, plans))
