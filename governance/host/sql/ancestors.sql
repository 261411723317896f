WITH RECURSIVE up AS (
    SELECT id, parent_id, 0 AS steps FROM public.taxonomy WHERE id = %s
    UNION ALL
    SELECT t.id, t.parent_id, up.steps + 1 FROM public.taxonomy t JOIN up ON t.id = up.parent_id
) CYCLE id SET looped USING path
SELECT t.* FROM up JOIN public.taxonomy t USING (id) WHERE NOT looped ORDER BY steps DESC
