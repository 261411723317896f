SELECT id FROM governance.audit_historicalrequest WHERE history_event_id = %(event)s
UNION
SELECT apr_id FROM governance.audit_historicalvote WHERE history_event_id = %(event)s
UNION
SELECT r.id FROM public.approval_requests r WHERE r.code = %(code)s AND r.source = 'axis-console'
