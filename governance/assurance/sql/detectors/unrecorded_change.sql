-- Triggers record every write, so a difference means that someone wrote with them switched off.
WITH recorded AS (
    SELECT * FROM governance.review_historicalassignment
    WHERE history_id IN (SELECT max(history_id) FROM governance.review_historicalassignment GROUP BY id)
), compared AS (
    SELECT a.id, a.axis_code, a.entity_collection, a.entity_code, a.node_ref, h.id IS NOT NULL AS has_history,
           array_remove(ARRAY[
               CASE WHEN a.axis_code IS DISTINCT FROM h.axis_code THEN 'axis_code' END,
               CASE WHEN a.entity_collection IS DISTINCT FROM h.entity_collection THEN 'entity_collection' END,
               CASE WHEN a.entity_code IS DISTINCT FROM h.entity_code THEN 'entity_code' END,
               CASE WHEN a.node_ref IS DISTINCT FROM h.node_ref THEN 'node_ref' END,
               CASE WHEN a.zone IS DISTINCT FROM h.zone THEN 'zone' END,
               CASE WHEN a.status IS DISTINCT FROM h.status THEN 'status' END,
               CASE WHEN a.revision IS DISTINCT FROM h.revision THEN 'revision' END,
               CASE WHEN a.confidence IS DISTINCT FROM h.confidence THEN 'confidence' END,
               CASE WHEN a.match_score IS DISTINCT FROM h.match_score THEN 'match_score' END,
               CASE WHEN a.evidence IS DISTINCT FROM h.evidence THEN 'evidence' END,
               CASE WHEN a.provenance IS DISTINCT FROM h.provenance THEN 'provenance' END,
               CASE WHEN a.created_by IS DISTINCT FROM h.created_by THEN 'created_by' END,
               CASE WHEN a.submitted_by_id IS DISTINCT FROM h.submitted_by_id THEN 'submitted_by_id' END,
               CASE WHEN a.review_decision_ref IS DISTINCT FROM h.review_decision_ref THEN 'review_decision_ref' END], NULL) AS columns
    FROM governance.axis_assignment a LEFT JOIN recorded h USING (id)
    WHERE a.zone = 'approved' OR h.zone = 'approved'
)
SELECT id AS key, axis_code, entity_collection, entity_code, node_ref AS node_code, id AS assignment_id, has_history,
       CASE WHEN has_history THEN columns END AS columns_that_differ
FROM compared WHERE columns <> '{}'
