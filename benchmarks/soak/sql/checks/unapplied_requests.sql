SELECT format('Request %s is left approved', code) FROM public.approval_requests WHERE status = 'approved'
