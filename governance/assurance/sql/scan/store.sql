UPDATE governance.assurance_finding f
SET state = 'closed', closed_at = %(now)s, last_seen = %(previous)s
FROM pg_temp.scan_difference d
WHERE d.id = f.id AND d.key IS NULL AND f.state <> 'closed';

-- A fault that has returned or changed is not the one that somebody accepted.
UPDATE governance.assurance_finding f
SET state = 'open', closed_at = NULL, last_seen = NULL, event_id = NULL, axis_code = d.axis_code,
    entity_collection = d.entity_collection, entity_code = d.entity_code, node_code = d.node_code,
    assignment_id = d.assignment_id, details = d.details
FROM pg_temp.scan_difference d
WHERE d.id = f.id AND d.key IS NOT NULL AND (f.state <> 'closed' OR d.was = 'closed');

INSERT INTO governance.assurance_finding
    (detector, key, axis_code, entity_collection, entity_code, node_code, assignment_id, details, first_seen)
SELECT %(detector)s, key, axis_code, entity_collection, entity_code, node_code, assignment_id, details, %(now)s
FROM pg_temp.scan_difference WHERE id IS NULL;

DROP TABLE pg_temp.scan_difference;
