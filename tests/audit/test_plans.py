"""No page reads a large entry, or a long trail, to show a part of it."""

from governance.core import sql
from tests.audit.support import act
from tests.support.factories import AXIS, candidate
from tests.support.plans import most_read

MANY = 15_000
MOST_READ = 2500
IMPORT = """
    INSERT INTO governance.review_historicalassignment
        (id, axis_code, entity_code, node_ref, zone, status, history_type, history_date, history_event_id,
         history_actor, history_channel)
    SELECT gen_random_uuid(), 'AX-TOPIC', 'E' || n, CASE n WHEN %(many)s THEN 'T-LAW' ELSE 'T-SEC' END, 'candidate',
           'active', '+', now(), %(event)s, 'agent:indexer', 'python'
    FROM generate_series(1, %(many)s) n
"""
OLD_ENTRIES = """
    WITH added AS (
        INSERT INTO governance.audit_event (at, action, actor, channel)
        SELECT timestamptz '2020-01-01' + n * interval '1 hour', 'assignment.approve',
               CASE WHEN mod(n, 20) = 0 THEN 'occasional' ELSE 'busy' END, 'web'
        FROM generate_series(1, %(many)s) n RETURNING at, id)
    INSERT INTO governance.audit_mention (code, at, event_id)
    SELECT unnest('{T-OPS,AX-TOPIC}'::text[]), at, id FROM added
"""


def test_every_filter_reads_a_bounded_number_of_rows(reader):
    with act(action="assignment.import", row_count=MANY, axis_code=AXIS) as entry:
        sql.execute(IMPORT, {"many": MANY, "event": entry.id})
    sql.execute(OLD_ENTRIES, {"many": MANY})
    row = candidate()
    sql.execute("ANALYZE")
    filters = ["", "entity=E7", "topic=T-SEC", "topic=T-LAW", f"axis={AXIS}", "request=APR-1", "actor=agent:indexer"]
    filters += ["action=assignment.import", "channel=sql", "date_to=2020-01-09", "entity=E7&topic=T-OPS"]
    filters += ["topic=T-OPS&action=assignment.import", "topic=T-OPS&actor=busy", "topic=T-OPS&date_to=2021-01-01"]
    filters += [f"axis={AXIS}&actor={actor}&action=assignment.approve" for actor in ("busy", "occasional")]
    paths = [f"audit/?{query}" for query in filters]
    paths += [f"audit/{entry.id}/?{query}" for query in ("", f"entity=E{MANY}", "topic=T-LAW")]
    paths += [f"audit/{entry.id + MANY + 1}/", "audit/as-of/?entity=E7", f"history/review.assignment/{row.pk}/"]

    for path in paths:
        assert most_read(reader, f"/admin/{path}", "audit_", "historical") <= MOST_READ, path
