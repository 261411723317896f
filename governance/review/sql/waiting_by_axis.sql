SELECT t.axis_code, x.axis_name, x.lifecycle_status, sum(t.n)::bigint AS waiting
FROM governance.assignment_tally t JOIN public.axis_registry x USING (axis_code)
WHERE t.node_ref = '' AND t.zone = 'candidate'
GROUP BY 1, 2, 3 HAVING sum(t.n) > 0
ORDER BY 1
