WITH forgotten AS (
    DELETE FROM governance.review_skip WHERE id IN (
        SELECT id FROM governance.review_skip WHERE reviewer_id = %(user)s AND assignment_id <> ALL (%(ids)s::uuid[])
        ORDER BY skipped_at DESC OFFSET %(kept)s)
)
INSERT INTO governance.review_skip (reviewer_id, assignment_id)
SELECT DISTINCT %(user)s, id FROM unnest(%(ids)s::uuid[]) id ORDER BY id
ON CONFLICT (reviewer_id, assignment_id) DO UPDATE SET skipped_at = excluded.skipped_at
