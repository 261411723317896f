WITH reviewed AS MATERIALIZED (
    SELECT t.code, min(x.axis_code) AS axis_code
    FROM public.taxonomy t JOIN public.taxonomy_facets f ON f.id = t.facet_id
    JOIN governance.axis_rules x ON x.facet_code = f.code AND x.axis_kind = 'uncertain' AND x.in_force
    GROUP BY t.code
), labelled AS (
    SELECT array_agg(collection_name::text) AS collections, array_agg(entity_code::text) AS codes
    FROM public.birth_registry
    WHERE entity_code IN (SELECT l.entity_code FROM public.entity_labels l JOIN reviewed r ON r.code = l.label_code)
)
SELECT ROW(l.entity_code, l.label_code)::text AS key, r.axis_code, e.collection AS entity_collection, l.entity_code,
       l.label_code AS node_code, a.id AS assignment_id, e.gone AS entity
FROM labelled CROSS JOIN governance.entity_states(labelled.collections, labelled.codes, 'title') e
JOIN public.entity_labels l ON l.entity_code = e.code
JOIN reviewed r ON r.code = l.label_code
LEFT JOIN governance.axis_assignment a
       ON (a.entity_code, a.node_ref, a.axis_code) = (l.entity_code, l.label_code, r.axis_code)
      AND a.entity_collection = e.collection AND a.zone = 'approved' AND a.status = 'active'
WHERE e.gone IS NOT NULL
