"""Decided rows are the oldest, so a list of them must not read through the newer ones that still wait."""

from django.utils import timezone

from governance.core import sql
from governance.review.models import Assignment
from governance.review.services import approve
from tests.support.factories import candidates, ids
from tests.support.plans import most_read

NEWER = """
    INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref,
                                            confidence, provenance, assigned_by, created_by)
    SELECT 'AX-TOPIC', 'born_entity', 'later', 'later::' || n, 'T-SEC', 0.5, '{"source": "x"}', 'agent', 'agent:x'
    FROM generate_series(1, 15000) n
"""


def test_the_filters_on_decisions_read_a_bounded_number_of_rows(reviewer, client_for):
    first, *others = candidates(120)
    request = approve(actor=reviewer, ids=ids(*others)).request_codes[0]
    approve(actor=reviewer, ids=[first.pk])
    sql.execute(f"{NEWER}; ANALYZE")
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
