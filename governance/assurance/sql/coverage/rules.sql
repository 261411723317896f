SELECT axis_code, axis_kind, facet_code, label_limit, confidence_threshold, allow_override, stale_after_days,
       precision_target
FROM governance.axis_rules
WHERE facet_code IS NOT NULL AND lifecycle_status <> 'retire'
ORDER BY axis_code
