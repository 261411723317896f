"""Several reads in one statement, and arrays sent as text."""

from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext

from governance.core import reads, sql
from governance.council.models import Seat

AWKWARD = ["", "NULL", 'say "so"', "back\\slash\\", "{a,b}", "100%s %(x)s", "it's; --", " Đức\n"]


def test_reads_share_one_statement_and_keep_their_own_parameters(db):
    texts = reads.Read("SELECT unnest(%s::text[]) AS text -- a comment", [AWKWARD], list)
    score = reads.Read("SELECT %(x)s::numeric", {"x": "0.7000"}, reads.first_value)
    nothing = reads.Read("SELECT 1 WHERE '%' = ''", None, reads.first_value)

    with CaptureQueriesContext(connection) as captured:
        found = reads.together(texts=texts, score=score.then(repr), nothing=nothing)

    assert [row["text"] for row in found["texts"]] == AWKWARD
    assert (found["score"], found["nothing"], len(captured)) == (repr(Decimal("0.7000")), None, 1)


def test_an_instance_has_typed_fields_and_fetches_those_that_were_not_read(reviewer):
    stored = Seat.objects.get(user=reviewer)
    row = reads.Read("SELECT id, given_at FROM governance.council_seat WHERE id = %s", [stored.pk], list).alone()[0]

    seat = reads.instance(Seat, row)

    assert (seat.given_at, seat.name) == (stored.given_at, stored.name)


def test_any_text_survives_an_array_literal(db):
    assert sql.value("SELECT %s::text[]", [sql.text_array([*AWKWARD, None])]) == [*AWKWARD, None]
