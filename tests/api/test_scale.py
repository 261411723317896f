from django.db import transaction

from governance.core import sql
from governance.review import services
from governance.review.models import Assignment
from tests.api.support import Caller
from tests.intake.support import row
from tests.support.factories import AXIS, candidate, ids, proposal, submit

ROWS = 4000
BIRTHS = "INSERT INTO birth_registry (entity_code, collection_name) SELECT n, 'x' FROM generate_series(1, %s) n"
READ = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = %s"


def rows_read(table, call):
    with transaction.atomic():
        before = sql.value(READ, [table])
        assert call().status_code == 200
        return sql.value(READ, [table]) - before


def test_a_small_batch_and_a_page_of_the_feed_read_few_rows_with_or_without_statistics(agent, reviewer):
    sql.execute(BIRTHS, [ROWS])
    submit(*(proposal(str(number), entity_collection="x") for number in range(1, ROWS + 1)))
    services.approve(actor=reviewer, ids=Assignment.objects.values_list("pk", flat=True)[:500])
    for statement in ("SELECT", "ANALYZE"):
        sql.execute(statement)
        assert rows_read("axis_assignment", lambda: agent.submit(row(1), row(2, entity_code="7"))) < 100
        assert rows_read("review_historicalassignment", lambda: agent.get("decisions", limit=10)) < 100


def test_finding_an_axiss_few_labels_does_not_read_those_of_other_axes(reviewer):
    sql.execute(BIRTHS, [5 * ROWS])
    sql.execute("""INSERT INTO entity_labels (entity_code, label_code)
                   SELECT entity_code, 'LBL-DATA' FROM birth_registry WHERE collection_name = 'x'""")
    sql.execute("ANALYZE")
    reader = Caller(scopes=["entities"])

    def labelled():
        return reader.get("entities", axis=AXIS, state="labelled", limit=10)

    assert rows_read("entity_labels", labelled) < 100
    services.approve(actor=reviewer, ids=ids(candidate(1)))
    assert rows_read("entity_labels", labelled) < 100
    assert len(labelled().json()["items"]) == 1
