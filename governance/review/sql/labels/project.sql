INSERT INTO public.entity_labels (entity_code, label_code, assigned_by, rule_id, assigned_at)
SELECT entity_code, node_ref, %(assigned_by)s, NULL, now()
FROM governance.axis_assignment WHERE id = ANY (%(ids)s::uuid[])
ORDER BY entity_code, node_ref
ON CONFLICT (entity_code, label_code) DO NOTHING
RETURNING *
