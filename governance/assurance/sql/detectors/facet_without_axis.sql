SELECT f.code AS key, f.name
FROM public.taxonomy_facets f
WHERE NOT EXISTS (SELECT FROM governance.axis_rules x WHERE x.facet_code = f.code)
