-- Entities that have one topic approved, and had the other turned down.
SELECT count(*) FROM (
    SELECT DISTINCT a.entity_code FROM governance.axis_assignment r
    JOIN governance.axis_assignment a USING (axis_code, entity_collection, entity_code)
    WHERE r.node_ref = %(into)s AND r.status = 'retracted'
      AND a.node_ref = %(code)s AND a.zone = 'approved' AND a.status = 'active') overruled
