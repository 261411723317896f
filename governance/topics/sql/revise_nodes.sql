UPDATE public.taxonomy t
SET name = n.name, name_en = n.name_en, description = n.description, status = n.status, replaced_by = n.successor
FROM (SELECT given.*, (SELECT code FROM public.taxonomy WHERE code = given.replaced_by) AS successor
      FROM jsonb_to_recordset(%(nodes)s::jsonb)
           given (code text, name text, name_en text, description text, status text, replaced_by text)) n
WHERE t.code = n.code AND (t.name, t.name_en, t.description, t.status, t.replaced_by)
                          IS DISTINCT FROM (n.name, n.name_en, n.description, n.status, n.successor)
RETURNING t.*
