SELECT format('The tally of %s %s %s is off by %s', axis_code, node_ref, zone, sum(n))
FROM (SELECT axis_code, node_ref, zone, n FROM governance.assignment_tally
      UNION ALL
      SELECT axis_code, coalesce(node_ref, ''), zone, -count(*) FROM governance.axis_assignment
      WHERE status = 'active' GROUP BY axis_code, zone, ROLLUP (node_ref)) parts
GROUP BY axis_code, node_ref, zone HAVING sum(n) <> 0
