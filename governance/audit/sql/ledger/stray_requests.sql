SELECT coalesce(r.code, '#' || r.id) FROM public.approval_requests r
WHERE r.source = 'axis-console' AND r.id >= %(first)s
  AND NOT EXISTS (SELECT FROM governance.audit_historicalrequest h WHERE h.id = r.id)
  AND NOT r.id::bigint <@ %(inherited)s::int8multirange
ORDER BY r.id LIMIT %(most)s
