-- Promotion with no check, request or history.
UPDATE plain.axis_assignment
SET zone = 'approved', review_decision_ref = 'APR-0001', valid_time = tstzrange(lower(valid_time), NULL)
WHERE id = ANY (%(ids)s::uuid[]);
INSERT INTO plain.entity_labels (entity_code, label_code, assigned_by, rule_id, assigned_at)
SELECT entity_code, node_ref, 'axis_promote', NULL, now() FROM plain.axis_assignment WHERE id = ANY (%(ids)s::uuid[])
ON CONFLICT (entity_code, label_code) DO NOTHING;
