-- The policies of the host's level for an action and of the accepted one: a single row while the two agree.
SELECT p.*, p.risk_level = on_host.risk_level AS on_host, accepted.risk_level AS accepted_level
FROM (SELECT risk_level::text FROM public.apr_action_types WHERE action_code = %(action)s AND status = 'active') on_host
LEFT JOIN governance.council_acceptedrisk accepted ON accepted.action_code = %(action)s
JOIN governance.council_quorumpolicy p ON p.risk_level IN (on_host.risk_level, accepted.risk_level)
