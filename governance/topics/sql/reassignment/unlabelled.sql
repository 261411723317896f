SELECT a.id FROM pg_temp.reassignment s JOIN governance.axis_assignment a ON a.id = s.new_id
WHERE a.zone = 'approved'
  AND NOT EXISTS (SELECT FROM public.entity_labels l WHERE l.entity_code = a.entity_code AND l.label_code = a.node_ref)
