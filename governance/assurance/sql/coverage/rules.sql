SELECT * FROM governance.coverage_rules ORDER BY axis_code
