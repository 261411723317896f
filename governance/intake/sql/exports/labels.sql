WITH page (id, entity_code, label_code, assigned_by, assigned_at) AS MATERIALIZED ({labels}),
born AS MATERIALIZED (
    SELECT b.entity_code::text, b.collection_name::text FROM public.birth_registry b
    WHERE b.entity_code IN (SELECT entity_code FROM page)
), titled AS MATERIALIZED (
    SELECT e.collection, e.code, e.title
    FROM (SELECT array_agg(collection_name) AS collections, array_agg(entity_code) AS codes FROM born) wanted,
         governance.entity_states(wanted.collections, wanted.codes, 'title') e
), approved AS MATERIALIZED (
    SELECT entity_code, node_ref, min(review_decision_ref) AS review_decision_ref FROM governance.axis_assignment
    WHERE zone = 'approved' AND status = 'active' AND entity_code IN (SELECT entity_code FROM page)
    GROUP BY 1, 2
), axes AS (
    SELECT DISTINCT ON (facet_code) facet_code, axis_code FROM governance.axis_rules
    ORDER BY facet_code, NOT in_force, lifecycle_status = 'retire', axis_code
)
SELECT e.collection, l.entity_code, coalesce(e.title, ''), x.axis_code, l.label_code, t.name, t.name_en,
       l.assigned_by, l.assigned_at, a.review_decision_ref
FROM page l
LEFT JOIN titled e ON e.code = l.entity_code
LEFT JOIN approved a ON (a.entity_code, a.node_ref) = (l.entity_code, l.label_code)
LEFT JOIN public.taxonomy t ON t.code = l.label_code
LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN axes x ON x.facet_code = f.code
ORDER BY l.id
