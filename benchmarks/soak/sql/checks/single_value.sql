SELECT format('%s on %s has %s approved values, and %s row in single_value',
              entity_code, axis_code, coalesce(a.n, 0), CASE WHEN s.axis_code IS NULL THEN 'no' ELSE 'a' END)
FROM (SELECT axis_code, entity_collection, entity_code, count(*) AS n
      FROM governance.axis_assignment JOIN public.axis_registry x USING (axis_code)
      WHERE x.cardinality = 'single' AND zone = 'approved' AND axis_assignment.status = 'active' GROUP BY 1, 2, 3) a
FULL JOIN governance.single_value s USING (axis_code, entity_collection, entity_code)
WHERE a.n IS DISTINCT FROM 1 OR s.axis_code IS NULL
