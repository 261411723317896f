-- The ids identify the ends: a host may leave the codes empty.
SELECT e.id, s.code AS source, t.code AS target, upper(e.edge_type) AS kind, e.provenance::json AS provenance
FROM public.universal_edges e
JOIN public.taxonomy s ON s.id = e.source_id
JOIN public.taxonomy t ON t.id = e.target_id
WHERE e.source_collection = 'taxonomy' AND e.target_collection = 'taxonomy'
  AND upper(e.edge_type) IN ('RELATED', 'BROADER', 'NARROWER') AND coalesce(e.status, 'active') = 'active'
  AND coalesce(upper(e.valid_time) > statement_timestamp(), true)
  AND (%(code)s::text IS NULL OR %(code)s IN (s.code, t.code))
ORDER BY e.id
