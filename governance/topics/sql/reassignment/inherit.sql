-- A new row keeps its proposer, its uploader and its provenance as they were: those decide who may review
-- it, and whether it is in quarantine. An approval that is carried over keeps the request that made it.
INSERT INTO governance.axis_assignment
    (id, axis_code, entity_kind, entity_collection, entity_code, entity_uuid, node_ref, zone, match_score, confidence,
     evidence, provenance, assigned_by, rule_ref, revision, created_by, created_at, submitted_by_id, quarantine_reason,
     resubmitted, review_decision_ref, review_mode, decided_at, fingerprint, decided_fingerprint, entity_title,
     topic_name, topic_name_en)
SELECT s.new_id, a.axis_code, a.entity_kind, a.entity_collection, a.entity_code, a.entity_uuid, s.node_ref, s.zone,
       a.match_score, a.confidence, a.evidence, a.provenance, a.assigned_by, a.rule_ref, s.revision, a.created_by,
       CASE WHEN s.zone = a.zone THEN a.created_at ELSE now() END, a.submitted_by_id, a.quarantine_reason,
       CASE WHEN s.zone = 'approved' THEN a.resubmitted ELSE s.resubmitted END,
       CASE WHEN s.zone = 'approved' THEN a.review_decision_ref END,
       CASE WHEN s.zone = 'approved' THEN a.review_mode END,
       CASE WHEN s.zone = 'approved' THEN a.decided_at END,
       a.fingerprint, CASE WHEN s.zone = 'approved' THEN a.decided_fingerprint END, a.entity_title, t.name, t.name_en
FROM pg_temp.reassignment s JOIN governance.axis_assignment a ON a.id = s.old_id
JOIN public.taxonomy t ON t.code = s.node_ref
WHERE s.copied
