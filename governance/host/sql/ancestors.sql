-- Each OFFSET 0 keeps a probe by key. On stale statistics a join would read the whole taxonomy for every level.
WITH RECURSIVE up AS (
    SELECT id, parent_id, 0 AS steps FROM public.taxonomy WHERE id = %s
    UNION ALL
    SELECT t.id, t.parent_id, up.steps + 1
    FROM up, LATERAL (SELECT id, parent_id FROM public.taxonomy WHERE id = up.parent_id OFFSET 0) t
) CYCLE id SET looped USING path
SELECT t.* FROM up, LATERAL (SELECT id, code, name, name_en, facet_id, parent_id, status FROM public.taxonomy WHERE id = up.id OFFSET 0) t
WHERE NOT looped ORDER BY steps DESC
