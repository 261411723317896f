DELETE FROM public.entity_labels l
USING governance.axis_assignment a
JOIN governance.axis_rules x ON x.axis_code = a.axis_code AND x.cardinality = 'single'
JOIN public.taxonomy chosen ON chosen.code = a.node_ref
WHERE a.id = %(id)s AND l.entity_code = a.entity_code AND l.label_code <> a.node_ref
  AND EXISTS (SELECT FROM public.taxonomy t WHERE t.code = l.label_code AND t.facet_id = chosen.facet_id)
RETURNING l.*
