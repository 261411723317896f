"""Sheets, My work and every order of the list read a bounded number of rows."""

from governance.core import sql
from governance.review.services import approve
from tests.support.factories import candidates, ids
from tests.support.plans import most_read

MANY = """
    INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref,
                                            confidence, provenance, assigned_by, created_by)
    SELECT 'AX-TOPIC', 'born_entity', 'later', 'later::' || n, 'T-SEC', (n %% 100) / 100.0, '{"source": "x"}', 'agent',
           'agent:x'
    FROM generate_series(1, %s) n;
    -- A sheet looks these up for each of its rows, and PostgreSQL reads a table whole while it is small.
    INSERT INTO birth_registry (entity_code, collection_name)
    SELECT entity_code, 'later' FROM governance.axis_assignment WHERE entity_collection = 'later';
    INSERT INTO entity_labels (entity_code, label_code)
    SELECT entity_code, 'LBL-DATA' FROM birth_registry WHERE collection_name = 'later'
"""


def test_no_page_reads_the_whole_queue(reviewer, client_for):
    approve(actor=reviewer, ids=ids(*candidates(60)))
    sql.execute(MANY, [10_000])
    sql.execute("ANALYZE")
    lists = ["sort=confidence", "sort=decided", "decided_by=reviewer", "mode=sheet"]
    lists += [f"zone=candidate&status=active&sort={order}" for order in ("", "confidence", "-proposed")]
    paths = ["review/sheets/", "my-work/", "pick/proposer/"]
    client = client_for(reviewer)
    for path in (*paths, *(f"review/assignments/?{query}" for query in lists)):
        assert most_read(client, f"/admin/{path}", "axis_assignment", "assignment_tally", "review_remark") <= 1001, path
    assert most_read(client, "/admin/review/sheet/?topic=T-SEC", "axis_assignment", "assignment_tally") <= 1001
