SELECT ROW(l.entity_code, l.label_code)::text AS key, x.axis_code, b.collection_name AS entity_collection,
       l.entity_code, l.label_code AS node_code, l.assigned_by
FROM public.entity_labels l
JOIN public.taxonomy t ON t.code = l.label_code
JOIN public.taxonomy_facets f ON f.id = t.facet_id
JOIN (SELECT facet_code, min(axis_code) AS axis_code FROM governance.axis_rules
      WHERE axis_kind = 'uncertain' AND in_force GROUP BY facet_code) x ON x.facet_code = f.code
LEFT JOIN public.birth_registry b ON b.entity_code = l.entity_code
WHERE NOT EXISTS (SELECT FROM governance.axis_assignment a
                  WHERE a.entity_code = l.entity_code AND a.node_ref = l.label_code
                    AND a.zone = 'approved' AND a.status = 'active')
