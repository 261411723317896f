"""Decided rows are the oldest, so a list of them must not read through the newer ones that still wait."""

import json

from django.utils import timezone

from governance.core import sql
from governance.review.models import Assignment
from governance.review.services import approve
from tests.support.factories import candidates, ids
from tests.support.plans import most_read

NEWER = """
    INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref,
                                            confidence, provenance, assigned_by, created_by)
    SELECT 'AX-TOPIC', 'born_entity', 'later_' || mod(n, 140), 'later::' || n, 'T-SEC', 0.5, '{"source": "x"}',
           'agent', 'agent:x'
    FROM generate_series(1, %s) n
"""


def test_the_filters_on_decisions_read_a_bounded_number_of_rows(reviewer, client_for):
    first, *others = candidates(120)
    request = approve(actor=reviewer, ids=ids(*others)).request_codes[0]
    approve(actor=reviewer, ids=[first.pk])
    sql.execute(f"{NEWER}; ANALYZE", [15_000])
    client = client_for(reviewer)
    for query in (f"request={request}", "mode=batch", "mode=single", f"decided_from={timezone.localdate()}"):
        for tab in ("", "zone=candidate&status=active&"):
            path = f"/admin/review/assignments/?{tab}{query}"
            assert most_read(client, path, "axis_assignment", "assignment_tally") <= 1000, path
    listed = client.get(f"/admin/review/assignments/?decided_to={timezone.localdate()}").context["page"]
    assert listed.rows[0] == first
    rest = client.get(f"/admin/review/assignments/{listed.next}").context["page"].rows
    assert len({*listed.rows, *rest}) == 100
    assert set(rest) < set(Assignment.objects.filter(review_decision_ref=request))


def test_a_collection_with_no_rows_is_not_taken_for_an_average_one(db):
    """At a million rows, that estimate would have its list read the whole table in date order."""
    sql.execute(f"{NEWER}; ANALYZE", [1_400])
    (plan,) = json.loads(Assignment.objects.filter(entity_collection="empty").explain(format="json"))
    assert plan["Plan"]["Plan Rows"] == 1
