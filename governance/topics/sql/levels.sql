-- The first topics of each level that is open. Level 0 holds the roots.
WITH shown AS (
    SELECT t.* FROM public.taxonomy t JOIN public.taxonomy_facets f ON f.id = t.facet_id
    WHERE f.code = %(facet)s AND t.status = ANY (%(statuses)s)
), placed AS (
    -- A topic whose parent is hidden, or on another axis, stands among the roots.
    SELECT t.id, coalesce(p.id, 0) AS level, p.code AS parent_code, t.code,
           governance.fold(CASE WHEN %(english)s THEN coalesce(nullif(t.name_en, ''), t.name) ELSE t.name END) AS key
    FROM shown t LEFT JOIN shown p ON p.id = t.parent_id
), ranked AS (
    SELECT *, row_number() OVER (PARTITION BY level ORDER BY key, code) AS position FROM placed
    WHERE CASE WHEN level = %(top)s
               THEN coalesce((key, code) > (SELECT key, code FROM placed WHERE code = %(after)s), true)
               ELSE parent_code = ANY (%(open)s) END
)
SELECT t.*, r.level, coalesce(below.n, 0) AS child_count
FROM ranked r
JOIN public.taxonomy t USING (id)
LEFT JOIN (SELECT parent_id, count(*) AS n FROM shown GROUP BY 1) below ON below.parent_id = r.id
WHERE r.position <= %(size)s + 1
ORDER BY r.level, r.position
