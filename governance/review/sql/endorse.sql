INSERT INTO governance.review_endorsement (assignment_id, revision, decision, reviewer_id, reviewer, rationale)
SELECT id, revision, %(decision)s, %(user)s, %(name)s, %(rationale)s
FROM governance.axis_assignment WHERE id = ANY (%(ids)s::uuid[])
