WITH page (id, entity_code, label_code, assigned_by, assigned_at) AS MATERIALIZED ({labels}),
born AS MATERIALIZED (
    -- OFFSET 0 keeps each lookup on its index, whatever the planner believes of the table's size.
    SELECT p.entity_code::text, b.collection_name::text FROM (SELECT DISTINCT entity_code FROM page) p,
    LATERAL (SELECT collection_name FROM public.birth_registry WHERE entity_code = p.entity_code OFFSET 0) b
), titled AS MATERIALIZED (
    SELECT e.collection, e.code, e.title
    FROM (SELECT array_agg(collection_name) AS collections, array_agg(entity_code) AS codes FROM born) wanted,
         governance.entity_states(wanted.collections, wanted.codes, 'title') e
), axes AS (
    SELECT DISTINCT ON (facet_code) facet_code, axis_code FROM governance.axis_rules
    ORDER BY facet_code, NOT in_force, lifecycle_status = 'retire', axis_code
)
SELECT e.collection, l.entity_code, coalesce(e.title, ''), x.axis_code, l.label_code, t.name, t.name_en,
       l.assigned_by, l.assigned_at,
       -- zone || status hides the two columns from the planner, which would otherwise scan an index of all approved rows.
       (SELECT a.review_decision_ref FROM governance.axis_assignment a
        WHERE a.entity_code = l.entity_code AND a.node_ref = l.label_code AND a.zone || a.status = 'approvedactive'
        LIMIT 1)
FROM page l
-- Every title has a label. FULL rules out a nested loop, which stale statistics would make quadratic.
FULL JOIN titled e ON e.code = l.entity_code
LEFT JOIN public.taxonomy t ON t.code = l.label_code
LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN axes x ON x.facet_code = f.code
ORDER BY l.id
