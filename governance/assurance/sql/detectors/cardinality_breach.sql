-- Counts what approval counts: labels from any source, and approvals that have lost theirs.
WITH limited AS (
    SELECT axis_code, facet_code, label_limit FROM governance.axis_rules
    WHERE label_limit > 0 AND in_force
), held AS (
    SELECT x.axis_code, x.label_limit, l.entity_code::text, l.label_code::text AS node_code
    FROM public.entity_labels l
    JOIN public.taxonomy t ON t.code = l.label_code
    JOIN public.taxonomy_facets f ON f.id = t.facet_id
    JOIN limited x ON x.facet_code = f.code
    UNION
    SELECT axis_code, x.label_limit, a.entity_code, a.node_ref
    FROM governance.axis_assignment a JOIN limited x USING (axis_code)
    WHERE a.zone = 'approved' AND a.status = 'active'
), breached AS (
    SELECT axis_code, entity_code, label_limit, array_agg(node_code) AS topics FROM held
    GROUP BY axis_code, entity_code, label_limit HAVING count(*) > label_limit
)
SELECT ROW(axis_code, entity_code)::text AS key, axis_code, b.collection_name AS entity_collection, entity_code,
       label_limit AS allowed, ARRAY(SELECT unnest(topics) ORDER BY 1) AS topics
FROM breached LEFT JOIN public.birth_registry b USING (entity_code)
