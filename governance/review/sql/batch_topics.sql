SELECT node_ref AS code, count(*) AS count, min(confidence)::float AS least, max(confidence)::float AS most
FROM governance.axis_assignment WHERE id = ANY (%s::uuid[])
GROUP BY node_ref ORDER BY count DESC, node_ref
LIMIT 10
