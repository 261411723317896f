UPDATE public.taxonomy t
SET parent_id = p.id, parent_facet = p.facet_id, depth = n.depth
FROM jsonb_to_recordset(%(places)s::jsonb) n (code text, parent text, depth integer)
LEFT JOIN public.taxonomy p ON p.code = n.parent
WHERE t.code = n.code AND (t.parent_id, t.depth) IS DISTINCT FROM (p.id, n.depth)
RETURNING t.*
