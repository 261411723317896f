-- A decision's request, vote, audit entry, seal and rows exist together.
WITH requests AS (
    SELECT r.code, r.status, r.proposed_action ->> 'decision' AS decision, (r.proposed_action ->> 'count')::integer AS rows,
           (SELECT count(*) FROM public.apr_approvals v WHERE v.apr_id = r.id) AS votes
    FROM public.approval_requests r WHERE r.target_collection = 'axis_assignment'
), entries AS (
    SELECT e.request_code AS code, e.row_count AS rows, s.position
    FROM governance.audit_event e LEFT JOIN governance.audit_seal s ON s.event_id = e.id
    WHERE e.action IN ('assignment.approve', 'assignment.reject', 'assignment.retract', 'assignment.reopen', 'assignment.undo')
), decided AS (
    SELECT review_decision_ref AS code, count(*) FILTER (WHERE history_request = review_decision_ref) AS rows
    FROM governance.review_historicalassignment WHERE review_decision_ref IS NOT NULL GROUP BY 1
    UNION ALL
    SELECT e.request_code, count(*)
    FROM governance.audit_event e JOIN governance.review_historicalassignment h ON h.history_event_id = e.id
    WHERE e.action IN ('assignment.reopen', 'assignment.undo') GROUP BY 1
)
SELECT format('%s: request %s, entry %s, rows %s', code, to_json(r), to_json(e), d.rows)
FROM requests r FULL JOIN entries e USING (code) FULL JOIN decided d USING (code)
WHERE (r.rows = e.rows AND r.rows = d.rows AND r.votes = 1 AND e.position > 0
       AND r.status = CASE r.decision WHEN 'reject' THEN 'rejected' ELSE 'applied' END) IS NOT TRUE
