-- What an entity holds on an axis: its labels from any source, and approvals that have lost theirs.
WITH held AS (
    SELECT l.entity_code::text, l.label_code::text AS node
    FROM public.entity_labels l
    JOIN public.taxonomy t ON t.code = l.label_code
    JOIN public.taxonomy_facets f ON f.id = t.facet_id
    WHERE f.code = %(facet)s
    UNION ALL
    SELECT entity_code, node_ref FROM governance.axis_assignment
    WHERE axis_code = %(axis)s AND zone = 'approved' AND status = 'active'
), crowded AS (
    SELECT entity_code, array_agg(DISTINCT node) AS nodes, count(*) OVER () AS total
    FROM held GROUP BY entity_code HAVING count(DISTINCT node) > %(limit)s
    ORDER BY entity_code LIMIT %(listed)s
)
SELECT c.*, b.collection_name FROM crowded c LEFT JOIN public.birth_registry b ON b.entity_code = c.entity_code
ORDER BY c.entity_code
