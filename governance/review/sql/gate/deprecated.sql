SELECT id, code, replaced_by FROM public.taxonomy
WHERE status = 'deprecated' AND code IN (SELECT node_ref FROM pg_temp.gate_outcome WHERE outcome <> 'unchanged')
ORDER BY code
LIMIT %s
