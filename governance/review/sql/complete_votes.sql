-- Undecided rows with as many first votes as their axis asks for, grouped by who cast them, the last voter last.
-- Whether those people meet the policy today is for the caller to say.
SELECT decision, required_reviewers, reviewer_ids, (array_agg(id ORDER BY id))[:%(most)s] AS ids
FROM (SELECT a.id, e.decision, x.required_reviewers, array_agg(e.reviewer_id ORDER BY e.id) AS reviewer_ids
      FROM governance.review_endorsement e
      JOIN governance.axis_assignment a ON (a.id, a.revision) = (e.assignment_id, e.revision)
      JOIN public.axis_registry x ON x.axis_code = a.axis_code
      WHERE a.status = 'active' AND (e.decision, a.zone) IN (('approve', 'candidate'), ('retract', 'approved'))
      GROUP BY a.id, e.decision, x.required_reviewers
      HAVING e.decision = 'retract' OR count(*) >= x.required_reviewers) voted
GROUP BY decision, required_reviewers, reviewer_ids
