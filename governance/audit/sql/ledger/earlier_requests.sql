SELECT count(*) AS count, range_agg(int8range(r.id, r.id, '[]'))::text AS ids FROM public.approval_requests r
WHERE r.source = 'axis-console' AND NOT EXISTS (SELECT FROM governance.audit_historicalrequest h WHERE h.id = r.id)
