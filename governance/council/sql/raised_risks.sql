SELECT t.action_code, t.risk_level
FROM public.apr_action_types t JOIN governance.council_acceptedrisk a ON a.action_code = t.action_code
WHERE (%(action)s::text IS NULL OR t.action_code = %(action)s)
  AND array_position(%(levels)s::text[], t.risk_level::text) > array_position(%(levels)s::text[], a.risk_level)
