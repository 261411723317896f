-- The axes whose coverage is measured, and what their verdicts depend on besides the data and the matrix.
CREATE OR REPLACE VIEW governance.coverage_rules AS
SELECT axis_code, axis_kind, facet_code, label_limit, confidence_threshold, allow_override, stale_after_days,
       precision_target
FROM governance.axis_rules
WHERE facet_code IS NOT NULL AND in_force;

-- An axis's rules as they are now, or NULL if its coverage is not measured. The host may have no matrix.
CREATE OR REPLACE FUNCTION governance.coverage_ruleset(axis text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    rules jsonb := (SELECT to_jsonb(r) FROM governance.coverage_rules r WHERE r.axis_code = axis);
BEGIN
    RETURN rules || jsonb_build_object('requirements', (
        SELECT coalesce(jsonb_object_agg(m.composition_level, m.requirement), '{}')
        FROM public.taxonomy_matrix m JOIN public.taxonomy_facets f ON f.id = m.facet_id
        WHERE f.code = rules ->> 'facet_code' AND m.composition_level IS NOT NULL));
EXCEPTION WHEN undefined_table OR undefined_column OR insufficient_privilege THEN
    RETURN rules || '{"requirements": {}}';
END $$;

-- How an axis covers an entity at this moment. The twin of `claims` in sql/coverage/store.sql.
CREATE OR REPLACE FUNCTION governance.present_cover(rules jsonb, collection text, entity text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    official boolean;
BEGIN
    IF rules ->> 'axis_kind' = 'uncertain' THEN
        -- Materialised, so that only the entity's index is used. One on the axis would be read whole.
        WITH own AS MATERIALIZED (SELECT * FROM governance.axis_assignment WHERE entity_code = entity)
        SELECT bool_or(zone = 'approved') INTO official FROM own
        WHERE (axis_code, entity_collection, status) = (rules ->> 'axis_code', collection, 'active') AND zone <> 'quarantine';
    ELSE
        SELECT bool_or(true) INTO official FROM public.entity_labels l
        JOIN public.taxonomy t ON t.code = l.label_code JOIN public.taxonomy_facets f ON f.id = t.facet_id
        WHERE l.entity_code = entity AND f.code = rules ->> 'facet_code';
    END IF;
    RETURN CASE WHEN official THEN 'covered' WHEN NOT official THEN 'candidate_only' ELSE 'uncovered' END;
END $$;

-- One entity's verdict on each measured axis, as the last scan saw it. The key is "collection:code", or the code
-- alone, and never an address. An entity that is not born has no rows.
CREATE OR REPLACE FUNCTION governance.fn_coverage_verdict(key text)
RETURNS TABLE (
    candidate_key text, axis_code text, verdict text, requirement text, snapshot text, ruleset_hash text,
    scanned_at timestamptz, is_stale boolean, stale_reason text
) LANGUAGE plpgsql STABLE ROWS 10 SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    birth record;
    scanned_block bigint;
BEGIN
    SELECT b.id::bigint, b.collection_name::text AS collection, b.entity_code::text AS code,
           coalesce(b.composition_level::text, '') AS level
    INTO birth FROM public.birth_registry b
    WHERE b.entity_code = key OR (b.entity_code = substr(key, strpos(key, ':') + 1) AND b.collection_name = split_part(key, ':', 1))
    ORDER BY b.entity_code = key LIMIT 1;
    IF NOT FOUND THEN
        RETURN;
    END IF;
    SELECT CASE WHEN birth.id = ANY (k.birth_ids) THEN k.block END INTO scanned_block FROM governance.coverage_block k
    WHERE k.cover = 'all' AND (k.collection, k.composition_level) = (birth.collection, birth.level) AND k.last_id >= birth.id
    ORDER BY k.last_id LIMIT 1;

    RETURN QUERY
    SELECT birth.collection || ':' || birth.code, x.axis_code::text, seen.cover,
           coalesce(v.requirement, today.rules -> 'requirements' ->> birth.level, 'unstated'), v.snapshot,
           v.ruleset_hash, v.scanned_at, why.reason IS NOT NULL, why.reason
    FROM governance.coverage_rules x
    CROSS JOIN governance.coverage_ruleset(x.axis_code) today (rules)
    LEFT JOIN governance.assurance_coverageverdict v ON scanned_block IS NOT NULL
        AND (v.axis_code, v.collection, v.composition_level) = (x.axis_code, birth.collection, birth.level)
    CROSS JOIN LATERAL (SELECT CASE WHEN v.id IS NOT NULL THEN coalesce((
        SELECT k.cover FROM governance.coverage_block k
        WHERE (k.axis_code, k.collection, k.composition_level, k.block) = (x.axis_code, birth.collection, birth.level, scanned_block)
          AND birth.id = ANY (k.birth_ids)), 'uncovered') END) seen (cover)
    CROSS JOIN LATERAL (SELECT CASE
        WHEN v.id IS NULL THEN 'not_scanned'
        WHEN v.ruleset IS NULL THEN 'rules_unknown'
        WHEN v.ruleset <> today.rules THEN 'rules_changed'
        WHEN x.stale_after_days IS NULL THEN 'no_rule'
        WHEN v.scanned_at < statement_timestamp() - x.stale_after_days * interval '24 hours' THEN 'too_old'
        WHEN governance.present_cover(today.rules, birth.collection, birth.code) <> seen.cover THEN 'entity_changed'
        END OFFSET 0) why (reason)  -- Prevents working the reason out again for each use of it.
    ORDER BY x.axis_code;
END $$;
