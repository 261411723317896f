-- The ids identify the ends: a host may leave the codes empty.
SELECT e.id, s.code AS source, t.code AS target, upper(e.edge_type) AS kind, e.provenance::json AS provenance,
       e.edge_subtype AS subtype, e.confidence::float8 AS confidence
FROM public.universal_edges e
-- Each OFFSET 0 keeps a probe by key. On stale statistics a join would read the whole taxonomy for each link.
CROSS JOIN LATERAL (SELECT code FROM public.taxonomy WHERE id = e.source_id OFFSET 0) s
CROSS JOIN LATERAL (SELECT code FROM public.taxonomy WHERE id = e.target_id OFFSET 0) t
WHERE e.source_collection = 'taxonomy' AND e.target_collection = 'taxonomy'
  AND upper(e.edge_type) IN ('RELATED', 'BROADER', 'NARROWER') AND coalesce(e.status, 'active') = 'active'
  AND coalesce(upper(e.valid_time) > statement_timestamp(), true)
  AND (%(code)s::text IS NULL OR (SELECT id FROM public.taxonomy WHERE code = %(code)s) IN (e.source_id, e.target_id))
ORDER BY e.id
