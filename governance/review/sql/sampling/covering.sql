-- By entity and topic, so that a candidate proposed again with another score is still covered.
SELECT m.sample_id, count(*) AS rows
FROM governance.axis_assignment a
JOIN governance.assurance_samplemember m ON (m.entity_code, m.node_code) = (a.entity_code, a.node_ref)
WHERE a.id = ANY (%s::uuid[])
GROUP BY 1
