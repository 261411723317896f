-- A provisional topic that is proposed again stays provisional.
UPDATE public.taxonomy t
SET name = n.name, name_en = n.name_en, description = n.description, parent_id = p.id, parent_facet = p.facet_id,
    depth = %(depth)s,
    status = CASE WHEN t.status = 'provisional' AND %(status)s = 'candidate' THEN t.status ELSE %(status)s END
FROM jsonb_to_recordset(%(nodes)s::jsonb) n (code text, name text, name_en text, description text, parent_code text)
LEFT JOIN public.taxonomy p ON p.code = n.parent_code
WHERE t.code = n.code
  AND (t.name, t.name_en, t.description, t.parent_id, t.depth, replace(t.status, 'provisional', 'candidate'))
      IS DISTINCT FROM (n.name, n.name_en, n.description, p.id, %(depth)s, %(status)s)
RETURNING t.*
