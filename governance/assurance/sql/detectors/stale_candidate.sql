SELECT a.id AS key, a.axis_code, a.entity_collection, a.entity_code, a.node_ref AS node_code, a.id AS assignment_id,
       a.created_by AS proposer
FROM governance.axis_assignment a
JOIN governance.axis_rules x USING (axis_code)
WHERE x.in_force AND a.zone = 'candidate' AND a.status = 'active'
  AND a.created_at < now() - x.stale_after_days * interval '1 day'
