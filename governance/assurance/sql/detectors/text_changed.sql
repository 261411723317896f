-- An approval with no fingerprint is unknown, not changed. The text's fingerprint is a detail, so that an accepted
-- finding reopens at the next edit. OFFSET 0 and || '' keep the look-up of each entity's rows a probe of its index.
SELECT a.id AS key, a.axis_code, a.entity_collection, a.entity_code, a.node_ref AS node_code, a.id AS assignment_id,
       e.fingerprint
FROM (SELECT array_agg(entity_collection) AS collections, array_agg(entity_code) AS codes FROM governance.axis_assignment
      WHERE zone = 'approved' AND status = 'active' AND decided_fingerprint IS NOT NULL) approved
CROSS JOIN governance.entity_states(approved.collections, approved.codes, 'fingerprint') e
CROSS JOIN LATERAL (SELECT * FROM governance.axis_assignment
                    WHERE entity_code = e.code AND entity_collection || '' = e.collection
                      AND zone || '' = 'approved' AND status || '' = 'active' OFFSET 0) a
JOIN governance.axis_rules x ON x.axis_code = a.axis_code AND x.in_force
WHERE e.gone IS NULL AND e.fingerprint <> a.decided_fingerprint
