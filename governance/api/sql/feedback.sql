SELECT a.id, nullif(h.history_change_reason, '') AS reason, h.history_actor AS changed_by, h.history_date AS changed_at,
       coalesce(h.history_request, a.review_decision_ref) AS request_code,
       CASE WHEN a.status = 'retracted' THEN coalesce(
           (SELECT proposed_action ->> 'right_topic' FROM public.approval_requests WHERE code = a.review_decision_ref),
           -- A request from version 1.0 does not name it, but the reviewer's own proposal names what it replaces.
           (SELECT node_ref FROM governance.axis_assignment
            WHERE entity_code = a.entity_code AND submitted_by_id IS NOT NULL AND assigned_by = 'human'
              AND provenance ->> 'replaces' = a.id::text LIMIT 1)) END AS right_topic
FROM governance.axis_assignment a
LEFT JOIN LATERAL (
    -- The change that brought it to its present state. Later ones, such as a link to its successor, say nothing of why.
    SELECT * FROM governance.review_historicalassignment
    WHERE id = a.id AND (zone, status, review_decision_ref) IS NOT DISTINCT FROM (a.zone, a.status, a.review_decision_ref)
    ORDER BY history_id LIMIT 1) h ON true
WHERE a.id = ANY (%s::uuid[])
