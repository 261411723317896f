from django.db import connection

from governance.review.models import Assignment
from governance.review.services import approve
from tests.audit.support import problems, propose_by_sql
from tests.support.factories import candidate, unit


def test_behind_a_pooler_no_client_inherits_anothers_attribution_or_settings(reviewer, pooled):
    approve(actor=reviewer, ids=[candidate().pk], reason="Mine")
    assert problems() == []
    with pooled.connect() as other, connection.cursor() as console:
        backend = "SELECT pg_backend_pid()"
        assert other.execute(backend).fetchone() == console.execute(backend).fetchone()
        assert other.execute("SHOW enable_seqscan").fetchone() == ("on",)
        propose_by_sql(other, number=2)

    record = Assignment.history.get(entity_code=unit(2))
    assert (record.history_actor, record.history_channel, record.history_change_reason) == ("postgres", "sql", None)
    assert problems() == []
