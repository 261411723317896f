SELECT axis_code AS key, axis_code, nullif(coverage_rule_ref, '') AS missing_rule
FROM public.axis_registry x
WHERE lifecycle_status <> 'retire'
  AND NOT EXISTS (SELECT FROM governance.registry_coveragerule r WHERE r.code = x.coverage_rule_ref)
