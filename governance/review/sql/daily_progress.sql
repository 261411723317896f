SELECT count(*) AS entries,
       coalesce(sum(row_count) FILTER (
           WHERE action IN ('assignment.approve', 'assignment.reject', 'assignment.endorse')), 0) AS decided,
       (array_agg(request_code ORDER BY id DESC) FILTER (
           WHERE action = 'assignment.approve' AND details ->> 'mode' = 'single'))[1] AS last_request
FROM (SELECT * FROM governance.audit_event WHERE actor = %(name)s ORDER BY at DESC, id DESC LIMIT %(most)s) recent
WHERE actor_id = %(user)s AND (at >= %(since)s OR at >= now() - interval '1 hour')
