INSERT INTO governance.assurance_samplemember (sample_id, assignment_id, revision, entity_code, node_code, drawn)
SELECT %(sample)s, a.id, frozen.revision, a.entity_code, a.node_ref, frozen.drawn
FROM unnest(%(ids)s::uuid[], %(revisions)s::integer[], %(drawn)s::boolean[]) frozen (id, revision, drawn)
JOIN governance.axis_assignment a USING (id)
