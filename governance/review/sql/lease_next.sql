-- No row: nothing is left. A row that is not `leased`: another reviewer took it in this very moment.
-- OFFSET 0 prevents an anti join, which could read the whole window before it gives the first row.
WITH me (id, lease, names) AS NOT MATERIALIZED (SELECT %s, %s::interval, %s::text[]),
chosen AS (
    SELECT a.id
    FROM ({window}) a (id, revision, created_by, submitted_by_id), me
    WHERE a.submitted_by_id IS DISTINCT FROM me.id
      AND governance.name_key(a.created_by) <> ALL (ARRAY(SELECT governance.name_key(unnest(me.names))))
      AND NOT EXISTS (SELECT FROM governance.review_lease l
                      WHERE l.assignment_id = a.id AND l.reviewer_id <> me.id AND l.expires_at > now() OFFSET 0)
      AND NOT EXISTS (SELECT FROM governance.review_endorsement e
                      WHERE e.assignment_id = a.id AND e.revision = a.revision AND e.reviewer_id = me.id OFFSET 0)
      -- An import or a batch holds the rows that it is changing until it ends, and a decision would wait for it.
      -- Nobody holds a row whose `xmax` is 0. Asking that first spares most rows a lock, which is a write to disk.
      AND NOT EXISTS (SELECT FROM governance.axis_assignment stored
                      WHERE stored.id = a.id AND stored.xmax <> 0
                        AND NOT EXISTS (SELECT FROM governance.axis_assignment WHERE id = stored.id
                                        FOR SHARE SKIP LOCKED) OFFSET 0)
    LIMIT %s
), taken AS (
    INSERT INTO governance.review_lease AS held (assignment_id, reviewer_id, expires_at)
    SELECT chosen.id, me.id, now() + me.lease FROM chosen, me
    ON CONFLICT (assignment_id) DO UPDATE SET reviewer_id = excluded.reviewer_id, expires_at = excluded.expires_at
        WHERE held.reviewer_id = excluded.reviewer_id OR held.expires_at <= now()
    RETURNING assignment_id
), freed AS (
    DELETE FROM governance.review_lease WHERE assignment_id IN (
        SELECT l.assignment_id FROM governance.review_lease l, me
        WHERE l.reviewer_id = me.id AND l.assignment_id NOT IN (SELECT id FROM chosen)
        FOR UPDATE OF l SKIP LOCKED)
)
SELECT id, id IN (TABLE taken) AS leased FROM chosen
