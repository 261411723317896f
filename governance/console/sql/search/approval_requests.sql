SELECT code AS key, title AS name, code, status AS state
FROM public.approval_requests WHERE code IS NOT NULL ORDER BY id DESC
