SELECT event_type::text AS name, to_jsonb(t) ->> 'default_severity' AS severity, active IS TRUE AS active
FROM public.event_type_registry t WHERE event_domain = %s ORDER BY active IS NOT TRUE, event_type
