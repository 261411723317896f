INSERT INTO governance.council_otherrequest (request_id)
SELECT id FROM public.approval_requests
WHERE id > %(after)s AND id <= %(until)s AND source IS DISTINCT FROM %(source)s
ON CONFLICT DO NOTHING
