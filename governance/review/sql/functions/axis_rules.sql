-- Each axis with the facet that holds its nodes, its limit (0 is none) and its coverage rule.
CREATE OR REPLACE VIEW governance.axis_rules AS
SELECT x.axis_code, x.axis_kind, x.lifecycle_status, x.cardinality, x.required_reviewers,
       CASE x.cardinality WHEN 'single' THEN 1 ELSE x.max_labels_per_entity END AS label_limit,
       r.confidence_threshold, r.allow_override, r.stale_after_days, r.precision_target,
       CASE WHEN starts_with(x.vocabulary_source, 'taxonomy:') THEN substr(x.vocabulary_source, 10) END AS facet_code
FROM public.axis_registry x
LEFT JOIN governance.registry_coveragerule r ON r.code = x.coverage_rule_ref;

-- A validity that ends now. It is never empty, even for a row made in this transaction.
CREATE OR REPLACE FUNCTION governance.ended(validity tstzrange) RETURNS tstzrange LANGUAGE sql STABLE
RETURN tstzrange(lower(validity), greatest(statement_timestamp(), lower(validity) + interval '1 microsecond'));
