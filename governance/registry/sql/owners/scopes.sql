SELECT scope_code::text AS scope, to_jsonb(s) ->> 'default_owner_hint' AS owner
FROM public.governance_responsibility_scope s
WHERE coalesce(to_jsonb(s) ->> 'status', 'active') = 'active'
ORDER BY scope_code <> %s, scope_code
