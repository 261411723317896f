SELECT CASE upper(edge_type) WHEN 'BROADER' THEN source_id ELSE target_id END AS narrow,
       CASE upper(edge_type) WHEN 'BROADER' THEN target_id ELSE source_id END AS broad
FROM public.universal_edges
WHERE source_collection = 'taxonomy' AND target_collection = 'taxonomy' AND upper(edge_type) IN ('BROADER', 'NARROWER')
  AND coalesce(status, 'active') = 'active' AND coalesce(upper(valid_time) > statement_timestamp(), true)
