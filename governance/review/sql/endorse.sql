-- A vote on another text is void. Removing it puts the row back in that reviewer's queue.
DELETE FROM governance.review_endorsement e
USING unnest(%(ids)s::uuid[], %(fingerprints)s::text[]) seen (id, fingerprint)
WHERE e.assignment_id = seen.id AND e.decision = %(decision)s AND e.fingerprint <> seen.fingerprint;

INSERT INTO governance.review_endorsement
    (assignment_id, revision, decision, reviewer_id, reviewer, rationale, fingerprint)
SELECT id, a.revision, %(decision)s, %(user)s, %(name)s, %(rationale)s, seen.fingerprint
FROM unnest(%(ids)s::uuid[], %(fingerprints)s::text[]) seen (id, fingerprint) JOIN governance.axis_assignment a USING (id)
