-- The host's own limit on each facet; NULL is none. A function, so that no view depends on the host's table.
CREATE OR REPLACE FUNCTION governance.facet_limits() RETURNS TABLE (facet text, is_single boolean, most integer)
LANGUAGE plpgsql STABLE ROWS 10 AS $$
BEGIN
    RETURN QUERY
    SELECT f.code::text, f.cardinality::text = 'single',
           CASE WHEN f.cardinality::text = 'single' THEN 1
                WHEN f.max_labels_per_entity > 0 THEN f.max_labels_per_entity::integer END
    FROM public.taxonomy_facets f;
END $$;

-- Each axis with the facet that holds its nodes, its limit (0 is none) and its coverage rule.
-- Where the axis and its facet disagree on the limit, the stricter holds.
CREATE OR REPLACE VIEW governance.axis_rules AS
SELECT x.axis_code, x.axis_kind, x.lifecycle_status,
       CASE WHEN f.is_single THEN 'single' ELSE x.cardinality END AS cardinality, x.required_reviewers,
       coalesce(least(CASE x.cardinality WHEN 'single' THEN 1 ELSE nullif(x.max_labels_per_entity, 0) END, f.most), 0)
           AS label_limit,
       r.confidence_threshold, r.allow_override, r.stale_after_days, r.precision_target,
       CASE WHEN starts_with(x.vocabulary_source, 'taxonomy:') THEN substr(x.vocabulary_source, 10) END AS facet_code,
       -- A draft has no authority over anything, and nor has a retired axis.
       x.lifecycle_status IN ('active', 'deprecate') AS in_force,
       r.returns_when
FROM public.axis_registry x
LEFT JOIN governance.facet_limits() f ON 'taxonomy:' || f.facet = x.vocabulary_source
LEFT JOIN governance.registry_coveragerule r ON r.code = x.coverage_rule_ref;

-- A validity that ends now. It is never empty, even for a row made in this transaction.
CREATE OR REPLACE FUNCTION governance.ended(validity tstzrange) RETURNS tstzrange LANGUAGE sql STABLE
RETURN tstzrange(lower(validity), greatest(statement_timestamp(), lower(validity) + interval '1 microsecond'));
