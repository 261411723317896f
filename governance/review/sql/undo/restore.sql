DELETE FROM governance.review_endorsement WHERE id IN (SELECT vote_id FROM pg_temp.undoing);

-- A row that the act proposed is withdrawn: it is superseded by nothing. That comes first, since the row that it
-- had superseded takes its place.
UPDATE governance.axis_assignment a SET status = 'superseded', valid_time = governance.ended(a.valid_time)
FROM pg_temp.undoing u WHERE a.id = u.id AND u.was_status IS NULL;

-- A row that returns to the queue is a new revision, so that no form which showed the old one can decide it.
UPDATE governance.axis_assignment a
SET (zone, status, valid_time, superseded_by, review_decision_ref, review_mode, decided_at, decided_fingerprint)
    = (SELECT zone, status, valid_time, superseded_by, review_decision_ref, review_mode, decided_at, decided_fingerprint
       FROM governance.review_historicalassignment WHERE history_id = u.was_history_id),
    revision = CASE WHEN u.returns THEN (SELECT max(o.revision) + 1 FROM governance.axis_assignment o
                                         WHERE (o.entity_code, o.node_ref) = (a.entity_code, a.node_ref))
                    ELSE a.revision END,
    (topic_name, topic_name_en) = (SELECT t.name, t.name_en FROM public.taxonomy t WHERE t.code = a.node_ref)
FROM pg_temp.undoing u WHERE a.id = u.id AND u.was_status IS NOT NULL AND u.vote_id IS NULL;

-- Undoing one's own decision leaves the votes that others had cast before it.
UPDATE governance.review_endorsement e SET revision = a.revision
FROM pg_temp.undoing u JOIN governance.axis_assignment a USING (id)
WHERE %(keep_votes)s AND u.returns AND (e.assignment_id, e.revision) = (u.id, u.was_revision);
