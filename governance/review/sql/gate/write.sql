UPDATE governance.axis_assignment a
SET status = 'superseded', superseded_by = o.new_id, valid_time = governance.ended(a.valid_time)
FROM (SELECT new_id, unnest(replaces) AS id FROM pg_temp.gate_outcome
      WHERE outcome <> 'unchanged' AND replaces IS NOT NULL) o
-- Another role may have inserted this row after the locks were taken, and a reviewer approved it since.
-- || '' rules out the partial indexes of active rows, which would be read whole in place of a lookup by id.
WHERE a.id = o.id AND a.status || '' = 'active' AND a.zone <> 'approved';

INSERT INTO governance.axis_assignment
    (id, axis_code, entity_kind, entity_collection, entity_code, entity_uuid, node_ref, zone, match_score, confidence,
     evidence, provenance, assigned_by, rule_ref, revision, created_by, submitted_by_id, quarantine_reason, resubmitted,
     fingerprint, entity_title, topic_name, topic_name_en)
SELECT o.new_id, %(axis)s,
       coalesce(i.entity_kind, CASE i.entity_collection WHEN 'information_unit' THEN 'information_unit'
                                                        WHEN 'collection_registry' THEN 'collection'
                                                        ELSE 'born_entity' END),
       i.entity_collection, i.entity_code,
       coalesce(i.entity_uuid, CASE WHEN i.entity_collection = 'information_unit'
                                     AND pg_input_is_valid(split_part(i.entity_code, '::', 2), 'uuid')
                                    THEN split_part(i.entity_code, '::', 2)::uuid END),
       i.node_ref, CASE WHEN o.quarantine_reason IS NULL THEN 'candidate' ELSE 'quarantine' END,
       i.match_score, i.confidence, i.evidence, i.provenance, i.assigned_by, i.rule_ref, o.revision, i.created_by,
       %(user)s, o.quarantine_reason, o.resubmitted, o.fingerprint, o.entity_title, t.name, t.name_en
FROM pg_temp.gate_outcome o JOIN pg_temp.gate_input i ON i.ctid = o.input
JOIN public.taxonomy t ON t.code = i.node_ref
WHERE o.outcome <> 'unchanged';

INSERT INTO governance.review_support
    (axis_code, entity_code, node_ref, created_by, submitted_by_id, match_score, confidence, evidence, provenance)
SELECT %(axis)s, i.entity_code, i.node_ref, i.created_by, %(user)s, i.match_score, i.confidence, i.evidence, i.provenance
FROM pg_temp.gate_outcome o JOIN pg_temp.gate_input i ON i.ctid = o.input
WHERE supports AND NOT known_support AND quarantine_reason IS NULL
ON CONFLICT (entity_code, node_ref, created_by, axis_code) DO UPDATE
SET (submitted_by_id, match_score, confidence, evidence, provenance, created_at)
    = (excluded.submitted_by_id, excluded.match_score, excluded.confidence, excluded.evidence, excluded.provenance,
       excluded.created_at);
