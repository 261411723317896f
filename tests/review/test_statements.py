"""The work of one keystroke stays small."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from governance.host.models import Birth, Node
from tests.support.factories import candidate, set_axis
from tests.support.marks import both_hosts

# With BEGIN, COMMIT and savepoints. Raise it only for a statement that cannot be folded into another.
MOST_STATEMENTS = 30


def approve_next(client):
    row = client.get("/admin/review/").context["row"]
    form = {"id": row.pk, "revision": row.revision, "action": "approve"}
    with CaptureQueriesContext(connection) as captured:
        reply = client.post("/admin/review/", form, headers={"X-Requested-With": "fetch"})
    assert reply.context["said"].startswith("Approved")
    return reply, len(captured)


@both_hosts
def test_a_keystroke_runs_a_bounded_number_of_statements(db, reviewer, client_for):
    set_axis(lifecycle_status="active")
    first, second = Node.objects.filter(facet__code="FAC-08")[:2]
    for birth in Birth.objects.filter(collection_name="information_unit")[:3]:
        candidate(birth.entity_code, first.code)
        candidate(birth.entity_code, second.code, confidence=0.71)
    client = client_for(reviewer)
    approve_next(client)  # A process tries the host's check on labels once.

    reply, statements = approve_next(client)

    assert (reply.context["left"].value, len(reply.context["other_candidates"])) == (4, 1)
    assert statements <= MOST_STATEMENTS, statements
