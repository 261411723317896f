SELECT m.sample_id, m.assignment_id,
       CASE WHEN a.status = 'retracted' THEN 'wrong'
            WHEN a.status <> 'active' OR a.revision <> m.revision THEN 'void'
            WHEN a.zone = 'candidate' AND s.stopped_at IS NULL THEN 'undecided'
            WHEN a.zone = 'approved' AND a.review_mode = 'single'
                 AND a.decided_at <= coalesce(s.stopped_at, 'infinity') THEN 'right'
            ELSE 'void' END AS mark
FROM governance.assurance_sample s
JOIN governance.assurance_samplemember m ON m.sample_id = s.id AND m.drawn
CROSS JOIN LATERAL (SELECT * FROM governance.axis_assignment WHERE id = m.assignment_id OFFSET 0) a
WHERE s.id = ANY (%s::bigint[])
