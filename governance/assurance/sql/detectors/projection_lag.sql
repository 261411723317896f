SELECT a.id AS key, a.axis_code, a.entity_collection, a.entity_code, a.node_ref AS node_code, a.id AS assignment_id
FROM governance.axis_assignment a
JOIN governance.axis_rules x USING (axis_code)
WHERE x.axis_kind = 'uncertain' AND x.in_force AND a.zone = 'approved' AND a.status = 'active'
  AND NOT EXISTS (SELECT FROM public.entity_labels l WHERE l.entity_code = a.entity_code AND l.label_code = a.node_ref)
