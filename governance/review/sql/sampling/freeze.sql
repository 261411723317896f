INSERT INTO governance.assurance_samplemember (sample_id, assignment_id, revision, entity_code, node_code, drawn, position)
SELECT %(sample)s, a.id, frozen.revision, a.entity_code, a.node_ref, pick.id IS NOT NULL AND NOT %(sequential)s,
       CASE WHEN %(sequential)s THEN pick.position END
FROM unnest(%(ids)s::uuid[], %(revisions)s::integer[]) frozen (id, revision)
JOIN governance.axis_assignment a USING (id)
LEFT JOIN unnest(%(picked)s::uuid[]) WITH ORDINALITY pick (id, position) USING (id)
