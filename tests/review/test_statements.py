"""The work of one keystroke stays small."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.factories import candidates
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
def test_a_keystroke_runs_a_bounded_number_of_statements(reviewer, client_for):
    candidates(3)
    candidates(3, node="T-OPS", confidence=0.71)
    client = client_for(reviewer)
    approve_next(client)  # A process tries the host's check on labels once.

    reply, statements = approve_next(client)

    assert (reply.context["left"].value, len(reply.context["other_candidates"])) == (4, 1)
    assert statements <= MOST_STATEMENTS, statements
