-- Each assignment that these entries wrote or voted on: as they left it (left_*), and as it was before (was_*).
-- `was_status` is NULL for a row that they added. OFFSET 0 keeps each read of the history a probe of its index.
SET LOCAL client_min_messages = warning;
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;
DROP TABLE IF EXISTS pg_temp.undoing;

CREATE TEMPORARY TABLE undoing ON COMMIT DROP AS
WITH spans AS (
    SELECT id, min(history_id) AS first_id, max(history_id) AS last_id, max(history_date) AS at, NULL::bigint AS vote_id
    FROM governance.review_historicalassignment WHERE history_event_id = ANY (%(events)s::bigint[]) GROUP BY id
    UNION ALL
    SELECT v.assignment_id, standing.history_id + 1, standing.history_id, v.history_date, v.id
    FROM governance.review_historicalendorsement v
    CROSS JOIN LATERAL (SELECT history_id FROM governance.review_historicalassignment
                        WHERE id = v.assignment_id AND history_date <= v.history_date
                        ORDER BY history_id DESC LIMIT 1) standing
    WHERE v.history_event_id = ANY (%(events)s::bigint[]) AND v.history_type = '+'
)
SELECT s.id, s.at, s.vote_id, l.axis_code, l.entity_collection, l.entity_code, l.node_ref,
       l.zone AS left_zone, l.status AS left_status, l.review_decision_ref AS left_request,
       l.decided_fingerprint AS left_fingerprint,
       w.history_id AS was_history_id, w.zone AS was_zone, w.status AS was_status, w.revision AS was_revision,
       w.status = 'active' AND w.zone <> 'approved' AND s.vote_id IS NULL AS returns
FROM spans s
CROSS JOIN LATERAL (SELECT * FROM governance.review_historicalassignment WHERE history_id = s.last_id OFFSET 0) l
LEFT JOIN LATERAL (SELECT * FROM governance.review_historicalassignment WHERE id = s.id AND history_id < s.first_id
                   ORDER BY history_id DESC LIMIT 1) w ON true;

CREATE INDEX ON pg_temp.undoing (id);
ANALYZE pg_temp.undoing;
