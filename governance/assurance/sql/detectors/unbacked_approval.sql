-- An approval is backed if its request is applied, and the console wrote it as approved, under a request, since it
-- was last anything else. The second test finds a row that borrows the code of another decision, or of an undone one.
WITH decided AS (
    SELECT id FROM governance.review_historicalassignment
    GROUP BY id
    HAVING max(history_id) FILTER (WHERE zone = 'approved' AND status = 'active' AND history_request IS NOT NULL)
           > coalesce(max(history_id) FILTER (WHERE zone <> 'approved' OR status <> 'active'), 0)
)
SELECT a.id AS key, a.axis_code, a.entity_collection, a.entity_code, a.node_ref AS node_code, a.id AS assignment_id,
       a.review_decision_ref AS request, r.status AS request_status
FROM governance.axis_assignment a
LEFT JOIN public.approval_requests r ON r.code = a.review_decision_ref
LEFT JOIN decided ON decided.id = a.id
WHERE a.zone = 'approved' AND a.status = 'active' AND (r.status IS DISTINCT FROM 'applied' OR decided.id IS NULL)
