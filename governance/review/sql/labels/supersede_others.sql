UPDATE governance.axis_assignment other
SET status = 'superseded', superseded_by = a.id, valid_time = governance.ended(other.valid_time)
FROM governance.axis_assignment a
JOIN governance.axis_rules x ON x.axis_code = a.axis_code AND x.cardinality = 'single'
WHERE a.id = %(id)s AND other.id <> a.id AND other.zone = 'approved' AND other.status = 'active'
  AND (other.axis_code, other.entity_collection, other.entity_code) = (a.axis_code, a.entity_collection, a.entity_code)
