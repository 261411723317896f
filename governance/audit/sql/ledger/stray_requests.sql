SELECT coalesce(r.code, '#' || r.id) FROM public.approval_requests r
WHERE r.source = 'axis-console'
  AND NOT EXISTS (SELECT FROM governance.audit_historicalrequest h WHERE h.id = r.id)
ORDER BY r.id LIMIT %s
