WITH me AS (
    SELECT id, coalesce(last_login, date_joined) AS signed_in_at FROM governance.auth_user WHERE id = %(user)s
), first_row AS (
    SELECT coalesce(%(assignment)s::uuid, (SELECT id FROM governance.review_historicalassignment
                                           WHERE history_event_id = ANY (%(events)s::bigint[])
                                           ORDER BY status <> 'active', history_id LIMIT 1)) AS id
), of_earlier_sign_ins AS (
    DELETE FROM governance.review_act WHERE id = ANY (ARRAY(
        SELECT id FROM governance.review_act
        WHERE reviewer_id = %(user)s AND signed_in_at < (SELECT signed_in_at FROM me) FOR UPDATE SKIP LOCKED))
)
INSERT INTO governance.review_act (reviewer_id, signed_in_at, kind, event_ids, request_codes, row_count, assignment_id)
SELECT me.id, signed_in_at, %(kind)s, %(events)s::bigint[], %(requests)s::text[], %(rows)s, first_row.id
FROM me, first_row WHERE first_row.id IS NOT NULL
