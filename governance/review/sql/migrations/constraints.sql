SET LOCAL lock_timeout = '10s';

ALTER TABLE governance.axis_assignment
    ADD CONSTRAINT axis_assignment_axis FOREIGN KEY (axis_code) REFERENCES public.axis_registry (axis_code),
    ADD CONSTRAINT axis_assignment_node FOREIGN KEY (node_ref) REFERENCES public.taxonomy (code),
    ADD CONSTRAINT axis_assignment_rule FOREIGN KEY (rule_ref) REFERENCES public.label_rules (id),
    ADD CONSTRAINT axis_assignment_provenance_or_quarantine
        CHECK (zone = 'quarantine' OR (provenance IS NOT NULL AND provenance NOT IN ('null', '{}', '[]', '""')));

CREATE TRIGGER governance_never_deleted BEFORE DELETE OR TRUNCATE ON governance.axis_assignment
    EXECUTE FUNCTION governance.refuse('an assignment is rejected or retracted, never deleted');

-- Each axis with the facet that holds its nodes, its limit (0 is none) and its coverage rule.
CREATE VIEW governance.axis_rules AS
SELECT x.axis_code, x.axis_kind, x.lifecycle_status, x.cardinality, x.required_reviewers,
       CASE x.cardinality WHEN 'single' THEN 1 ELSE x.max_labels_per_entity END AS label_limit,
       r.confidence_threshold, r.allow_override, r.stale_after_days, r.precision_target,
       CASE WHEN starts_with(x.vocabulary_source, 'taxonomy:') THEN substr(x.vocabulary_source, 10) END AS facet_code
FROM public.axis_registry x
LEFT JOIN governance.registry_coveragerule r ON r.code = x.coverage_rule_ref;

-- A validity that ends now. It is never empty, even for a row made in this transaction.
CREATE FUNCTION governance.ended(validity tstzrange) RETURNS tstzrange LANGUAGE sql STABLE
RETURN tstzrange(lower(validity), greatest(statement_timestamp(), lower(validity) + interval '1 microsecond'));

-- A lease is not worth a write to disk: losing them all in a crash loses nothing.
ALTER TABLE governance.review_lease SET UNLOGGED;

-- A batch moves many rows between zones. By default, a tenth of the table must change before the planner learns of it.
ALTER TABLE governance.axis_assignment SET (autovacuum_analyze_scale_factor = 0.01, autovacuum_vacuum_scale_factor = 0.05);
