SELECT t.code, (SELECT code FROM public.taxonomy WHERE id = t.parent_id) AS parent, f.code AS facet, t.status,
       t.replaced_by, t.depth, t.id
FROM public.taxonomy t
JOIN public.taxonomy_facets f ON f.id = t.facet_id
WHERE t.code = ANY (%s)
