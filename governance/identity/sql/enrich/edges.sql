SELECT coalesce(source_code, source_collection || '::' || source_id) AS source, lower(edge_type) AS type,
       coalesce(target_code, target_collection || '::' || target_id) AS target
FROM public.universal_edges
WHERE coalesce(status, 'active') = 'active' AND coalesce(valid_time @> now(), true)
