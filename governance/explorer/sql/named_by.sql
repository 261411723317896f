-- Every source, resolver and outside program that a live registry row names, with the axes that name it.
SELECT purpose, name, array_agg(DISTINCT axis_code) AS axes
FROM public.axis_registry a, governance.explorer_completed(to_jsonb(a)) axis,
     LATERAL (VALUES (CASE a.source_kind WHEN 'HOST_ADAPTER' THEN 'adapter' ELSE 'source' END,
                      CASE WHEN coalesce(a.source_kind, '') NOT IN ('SYNTHETIC_DERIVED', 'CROSS_PRODUCT')
                           THEN axis ->> 'node_source' END),
                     ('source', CASE WHEN axis -> 'node_filter' ? 'edges' THEN a.relation_source END),
                     ('source', split_part(a.reliability_source, ':', 1)),
                     ('resolver', a.substrate_resolver)) named (purpose, written),
     governance.explorer_name(written) parts,
     LATERAL (SELECT CASE purpose WHEN 'adapter' THEN written
                                  ELSE quote_ident(parts[1]) || '.' || quote_ident(parts[2]) END) n (name)
WHERE a.status <> 'RETIRED' AND name IS NOT NULL
GROUP BY 1, 2 ORDER BY 1 DESC, 2
