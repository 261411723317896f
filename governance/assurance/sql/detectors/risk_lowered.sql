SELECT t.action_code AS key, a.risk_level AS accepted_level, t.risk_level AS level_on_host
FROM public.apr_action_types t JOIN governance.council_acceptedrisk a ON a.action_code = t.action_code
WHERE array_position(ARRAY['low', 'medium', 'high'], t.risk_level::text)
      < array_position(ARRAY['low', 'medium', 'high'], a.risk_level)
