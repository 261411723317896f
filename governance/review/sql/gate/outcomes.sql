SELECT o.line, o.outcome, a.id, a.revision, a.zone, a.status, a.quarantine_reason
FROM pg_temp.gate_outcome o
LEFT JOIN LATERAL (
    SELECT * FROM governance.axis_assignment a
    WHERE (a.entity_code, a.node_ref) = (o.entity_code, o.node_ref)
      -- || '' leaves only the index on entity and topic. One on the axis or collection would be read whole for each line.
      AND a.axis_code || '' = %(axis)s AND a.entity_collection || '' = o.entity_collection
    ORDER BY a.revision DESC LIMIT 1) a ON true
ORDER BY o.line
