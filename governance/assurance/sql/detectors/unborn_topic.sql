SELECT t.code AS key, x.axis_code, t.code AS node_code
FROM public.taxonomy t
LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN (SELECT facet_code, min(axis_code) AS axis_code FROM governance.axis_rules
           WHERE in_force GROUP BY facet_code) x ON x.facet_code = f.code
WHERE t.status = 'active'
  AND NOT EXISTS (SELECT FROM public.birth_registry b WHERE b.entity_code = t.code AND b.collection_name = 'taxonomy')
  AND NOT EXISTS (SELECT FROM public.birth_registry b
                  WHERE b.entity_code = 'taxonomy::' || t.id AND b.collection_name = 'taxonomy')
