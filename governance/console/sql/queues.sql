SELECT x.axis_code, oldest.created_at AS oldest,
       oldest.created_at < now() - x.stale_after_days * interval '1 day' AS stale
FROM governance.axis_rules x
LEFT JOIN LATERAL (SELECT created_at FROM governance.axis_assignment
                   WHERE axis_code = x.axis_code AND status = 'active' AND zone = 'candidate'
                   ORDER BY created_at LIMIT 1) oldest ON true
WHERE x.axis_kind = 'uncertain' AND x.lifecycle_status <> 'retire'
ORDER BY x.axis_code
