SELECT t.code, p.code AS parent, f.code AS facet, t.status, t.replaced_by, t.depth
FROM public.taxonomy t
JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN public.taxonomy p ON p.id = t.parent_id
