"""The work of one keystroke stays small."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.factories import candidates

# With BEGIN, COMMIT and savepoints. Raise it only for a statement that cannot be folded into another.
MOST_STATEMENTS = 59


def test_a_keystroke_runs_a_bounded_number_of_statements(reviewer, client_for):
    candidates(3)
    client = client_for(reviewer)
    row = client.get("/admin/review/").context["row"]
    form = {"id": row.pk, "revision": row.revision, "action": "approve"}

    with CaptureQueriesContext(connection) as captured:
        reply = client.post("/admin/review/", form, headers={"X-Requested-With": "fetch"})

    assert (reply.context["said"].startswith("Approved"), reply.context["left"].value) == (True, 2)
    assert len(captured) <= MOST_STATEMENTS, len(captured)
