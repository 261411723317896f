SELECT coalesce(array_agg(a.id) FILTER (WHERE a.status = 'active' AND a.zone = 'candidate' AND a.revision = m.revision),
                '{}') AS ids,
       count(*) FILTER (WHERE a.status = 'retracted' AND a.review_mode = 'single') AS found_wrong
FROM governance.assurance_samplemember m
CROSS JOIN LATERAL (SELECT id, status, zone, revision, review_mode FROM governance.axis_assignment
                    WHERE id = m.assignment_id OFFSET 0) a
WHERE m.sample_id = %s AND NOT m.drawn
