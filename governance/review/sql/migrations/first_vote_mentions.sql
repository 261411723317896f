-- Lets the trail find earlier first votes by their topic and axis. Mentions are an index, and no seal covers them.
INSERT INTO governance.audit_mention (code, at, event_id)
SELECT DISTINCT named.code, e.at, e.id
FROM governance.review_historicalendorsement v
JOIN governance.audit_event e ON e.id = v.history_event_id
JOIN governance.axis_assignment a ON a.id = v.assignment_id
CROSS JOIN unnest(ARRAY[a.axis_code, a.node_ref]) named (code)
ON CONFLICT DO NOTHING;
