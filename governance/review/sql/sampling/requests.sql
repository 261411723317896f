-- The requests that name this sample as their basis.
SELECT r.code
FROM (SELECT DISTINCT a.review_decision_ref AS code
      FROM governance.assurance_samplemember m
      CROSS JOIN LATERAL (SELECT review_decision_ref, review_mode FROM governance.axis_assignment
                          WHERE id = m.assignment_id OFFSET 0) a
      WHERE m.sample_id = %(sample)s AND NOT m.drawn AND a.review_mode = 'batch') decided
JOIN public.approval_requests r ON r.code = decided.code
WHERE r.proposed_action -> 'sample' ->> 'id' = %(sample)s::text
ORDER BY r.id
