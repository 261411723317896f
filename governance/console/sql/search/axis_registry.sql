SELECT axis_code AS key, axis_name AS name, axis_code AS code, lower(status) AS state
FROM public.axis_registry ORDER BY axis_code
