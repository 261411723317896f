INSERT INTO governance.registry_coveragerule
    (code, name, confidence_threshold, allow_override, stale_after_days, precision_target)
VALUES (%(code)s, 'Default', 0.70, true, 30, 0.90)
ON CONFLICT DO NOTHING
