-- What a registry row means once defaults are applied. Rows travel as JSON, so an unsaved one can be previewed.

-- Fills in the source of a row that only implies one.
CREATE OR REPLACE FUNCTION governance.explorer_completed(axis jsonb) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN axis || CASE
    WHEN btrim(axis ->> 'node_source') <> '' THEN '{}'
    WHEN axis ->> 'source_kind' IS NULL AND axis -> 'derived_from' NOT IN ('null', '[]') THEN jsonb_build_object(
        'source_kind', CASE WHEN axis -> 'derived_from' -> 1 IS NULL THEN 'SYNTHETIC_DERIVED' ELSE 'CROSS_PRODUCT' END)
    WHEN starts_with(axis ->> 'vocabulary_source', 'taxonomy:') AND coalesce(axis ->> 'source_kind', 'DB_TABLE') = 'DB_TABLE'
        THEN jsonb_build_object('node_source', 'taxonomy', 'node_filter',
            jsonb_build_object('facet_code', substring(axis ->> 'vocabulary_source' FROM ':(.*)'))
            || coalesce(nullif(axis -> 'node_filter', 'null'), '{}'))
    ELSE '{"node_source": null}' END;

-- The empty array makes a list of a lone code.
CREATE OR REPLACE FUNCTION governance.explorer_derived_from(axis jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT jsonb_array_elements_text('[]' || coalesce(nullif(axis -> 'derived_from', 'null'), '[]')));

-- Read dynamically, so that the host may alter or drop the table.
CREATE OR REPLACE FUNCTION governance.explorer_policy(axis jsonb, OUT threshold integer, OUT dimension text, OUT notice text)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    fallback text := (SELECT grouping_scope FROM governance.explorer_settings);
    wanted text := regexp_replace(coalesce(nullif(axis ->> 'child_grouping_policy_ref', ''),
                                           nullif(axis ->> 'grouping_policy_ref', ''), fallback),
                                  '^rp_grouping_policy:', '');
    wait text := current_setting('lock_timeout');
    policy jsonb;
BEGIN
    PERFORM governance.explorer_limit_lock_wait(check_limit_ms) FROM governance.explorer_settings;
    EXECUTE $q$SELECT to_jsonb(p) FROM public.rp_grouping_policy p
               WHERE scope IN ($1, $2) AND to_jsonb(p) -> 'active' IS DISTINCT FROM 'false'
               ORDER BY scope = $1 DESC LIMIT 1$q$ INTO policy USING wanted, fallback;
    PERFORM set_config('lock_timeout', wait, true);
    threshold := policy ->> 'threshold';
    dimension := policy ->> 'grouping_dimension';
    IF policy ->> 'scope' IS DISTINCT FROM wanted OR threshold IS NULL THEN
        notice := format('rp_grouping_policy has no active threshold for the scope "%s"', left(wanted, 200));
    END IF;
EXCEPTION WHEN OTHERS THEN
    notice := format('rp_grouping_policy cannot be read: %s', SQLERRM);
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_url_part(value text) RETURNS text LANGUAGE sql IMMUTABLE STRICT
RETURN CASE WHEN value ~ '^[A-Za-z0-9._~:-]*$' THEN value ELSE (
    SELECT string_agg(CASE WHEN letter ~ '[A-Za-z0-9._~:-]' THEN letter
                           ELSE regexp_replace(upper(encode(convert_to(letter, 'UTF8'), 'hex')), '..', '%\&', 'g') END,
                      '' ORDER BY place)
    FROM string_to_table(value, NULL) WITH ORDINALITY letters (letter, place)) END;

CREATE OR REPLACE FUNCTION governance.explorer_bind(axis jsonb) RETURNS governance.explorer_binding LANGUAGE plpgsql STABLE AS $$
DECLARE
    kind text := governance.explorer_completed(axis) ->> 'source_kind';
    draft boolean := governance.explorer_is_candidate(axis ->> 'status');
    sides text[] := governance.explorer_derived_from(axis);
    b governance.explorer_binding;
BEGIN
    b.governance_class := coalesce(axis ->> 'governance_class', CASE WHEN draft THEN 'CANDIDATE' ELSE 'OFFICIAL' END);
    b.is_candidate := draft OR b.governance_class = 'CANDIDATE';
    b.count_semantics := coalesce(axis ->> 'count_semantics', 'NON_ADDITIVE');
    b.source_scope := CASE WHEN kind IN ('SYNTHETIC_DERIVED', 'CROSS_PRODUCT') OR b.governance_class = 'SYNTHETIC'
                           THEN 'synthetic_axis' ELSE 'registered_axis' END;
    b.ui_render_kind := coalesce(axis ->> 'ui_render_kind', CASE kind WHEN 'CROSS_PRODUCT' THEN 'derived_cross' ELSE 'tree' END);
    SELECT rtrim(coalesce(nullif(axis ->> 'route_prefix', ''),
                          replace(s.route_prefix, '{axis}', governance.explorer_url_part(axis ->> 'axis_code'))), '/')
    INTO b.route_prefix FROM governance.explorer_settings s;
    SELECT threshold, notice INTO b.grouping_threshold, b.grouping_notice FROM governance.explorer_policy(axis);
    b.final_substrate_ref := nullif(btrim(axis ->> 'substrate_resolver'), '');
    b.owner_blocker := CASE WHEN btrim(concat(axis ->> 'owner_scope_ref', CASE WHEN draft THEN axis ->> 'owner_governance_ref' END)) = ''
                            THEN 'NO_OWNER' END;
    b.related_axes := ARRAY(
        SELECT unnest(sides)
        UNION SELECT axis_code::text FROM public.axis_registry WHERE derived_from ? (axis ->> 'axis_code') AND status <> 'RETIRED'
        ORDER BY 1);
    b.proof_source := coalesce(governance.explorer_completed(axis) ->> 'node_source', nullif(array_to_string(sides, ', '), ''));
    b.has_resolver := false;
    IF btrim(axis ->> 'substrate_resolver') <> '' THEN
        BEGIN
            PERFORM governance.explorer_allowed(axis ->> 'substrate_resolver', 'resolver');
            b.has_resolver := true;
        EXCEPTION WHEN SQLSTATE 'GX001' THEN
            GET STACKED DIAGNOSTICS b.resolver_status = PG_EXCEPTION_HINT, b.resolver_error = MESSAGE_TEXT;
        END;
    END IF;
    RETURN b;
END $$;
