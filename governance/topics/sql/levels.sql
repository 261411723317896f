-- The first topics of each level that is open. Level 0 holds the roots. {key} is the reader's sort column.
-- Each OFFSET 0 keeps a probe by key: on stale statistics a join would read the whole taxonomy.
WITH facet AS (
    SELECT id FROM public.taxonomy_facets WHERE code = %(facet)s
), start AS (
    SELECT coalesce(min(p.{key}), '') AS key, coalesce(min(p.code), '') AS code FROM governance.topic_place p
    WHERE p.id = (SELECT id FROM public.taxonomy WHERE code = %(after)s)
), levels AS (
    SELECT %(top)s::integer AS level, key, code FROM start
    UNION ALL
    SELECT t.id, '', '' FROM (SELECT DISTINCT unnest(%(open)s::text[])) opened (code),
         LATERAL (SELECT id FROM public.taxonomy WHERE code = opened.code OFFSET 0) t
    WHERE t.id <> %(top)s
)
SELECT t.*, l.level, p.child_count
FROM levels l, LATERAL (
    (SELECT id, {key} AS key, code, {child_count} AS child_count FROM governance.topic_place
     WHERE facet_id = (SELECT id FROM facet) AND parent_id = l.level AND status = ANY (%(statuses)s)
       AND ({key}, code) > (l.key, l.code)
     ORDER BY {key}, code LIMIT %(size)s + 1)
    UNION ALL
    -- A topic whose parent is hidden stands among the roots.
    SELECT id, {key}, code, {child_count} FROM governance.topic_place
    WHERE l.level = 0 AND facet_id = (SELECT id FROM facet) AND status IN ('active', 'deprecated') AND parent_id <> 0
      AND parent_status IS DISTINCT FROM 'active' AND status = ANY (%(statuses)s)
      AND (parent_status = ANY (%(statuses)s)) IS NOT TRUE AND ({key}, code) > (l.key, l.code)
    ORDER BY key, code LIMIT %(size)s + 1
) p, LATERAL (SELECT * FROM public.taxonomy WHERE id = p.id OFFSET 0) t
ORDER BY l.level, p.key, p.code
