-- A draft's limits reach the facet only when the council activates it.
SELECT x.axis_code AS key, x.axis_code, f.facet, coalesce(own.most::text, '∞') AS axis_allows,
       coalesce(f.most::text, '∞') AS facet_allows
FROM public.axis_registry x
JOIN governance.facet_limits() f ON 'taxonomy:' || f.facet = x.vocabulary_source
CROSS JOIN LATERAL (SELECT CASE x.cardinality WHEN 'single' THEN 1 ELSE nullif(x.max_labels_per_entity, 0) END) own (most)
WHERE x.lifecycle_status = 'active' AND own.most IS DISTINCT FROM f.most
