-- OFFSET 0 keeps each lookup on its index, whatever the planner believes of the table's size.
-- zone || status hides the two columns from the planner, which would otherwise scan an index of all approved rows.
SELECT b.collection_name AS entity_collection, l.entity_code, x.axis_code, l.label_code AS node_ref,
       t.name AS node_name, t.name_en AS node_name_en, l.assigned_by AS labelled_by, l.assigned_at AS labelled_at,
       (SELECT a.review_decision_ref FROM governance.axis_assignment a
        WHERE a.entity_code = l.entity_code AND a.node_ref = l.label_code AND a.zone || a.status = 'approvedactive'
        LIMIT 1) AS review_decision_ref
FROM public.entity_labels l
LEFT JOIN LATERAL (SELECT collection_name FROM public.birth_registry WHERE entity_code = l.entity_code OFFSET 0) b ON true
LEFT JOIN public.taxonomy t ON t.code = l.label_code
LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN (SELECT DISTINCT ON (facet_code) facet_code, axis_code FROM governance.axis_rules
           ORDER BY facet_code, NOT in_force, lifecycle_status = 'retire', axis_code) x ON x.facet_code = f.code
WHERE l.id = ANY (%(ids)s::bigint[])
ORDER BY l.id
