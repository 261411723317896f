INSERT INTO public.taxonomy (code, name, name_en, description, facet_id, parent_id, parent_facet, depth, status{dated})
SELECT n.code, n.name, n.name_en, n.description, f.id, p.id, p.facet_id, %(depth)s, %(status)s{now}
FROM jsonb_to_recordset(%(nodes)s::jsonb) n (code text, name text, name_en text, description text, parent_code text)
JOIN public.taxonomy_facets f ON f.code = %(facet)s
LEFT JOIN public.taxonomy p ON p.code = n.parent_code
WHERE NOT EXISTS (SELECT FROM public.taxonomy t WHERE t.code = n.code)
RETURNING *
