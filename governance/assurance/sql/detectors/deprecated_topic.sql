SELECT a.id AS key, a.axis_code, a.entity_collection, a.entity_code, a.node_ref AS node_code, a.id AS assignment_id,
       a.zone, t.replaced_by
FROM governance.axis_assignment a
JOIN public.taxonomy t ON t.code = a.node_ref
WHERE t.status IN ('deprecated', 'retired') AND a.status = 'active' AND a.zone <> 'quarantine'
