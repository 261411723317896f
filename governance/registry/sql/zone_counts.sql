SELECT axis_code, zone, sum(n)::bigint AS n FROM governance.assignment_tally
WHERE node_ref = '' AND axis_code = ANY (%s) GROUP BY 1, 2
