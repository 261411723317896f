-- The node contract. Functions name the host's tables, so that no view depends on one but the registry.

-- What reliability_source ("view" or "view:lane") says of each node. The key '' holds a note for all of them.
CREATE OR REPLACE FUNCTION governance.explorer_reliability(axis jsonb, deadline timestamptz) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    written text := nullif(btrim(axis ->> 'reliability_source'), '');
    source governance.explorer_object;
BEGIN
    IF written IS NULL THEN
        RETURN NULL;
    END IF;
    source := governance.explorer_allowed(split_part(written, ':', 1), 'source', 'DB_VIEW');
    RETURN (SELECT jsonb_object_agg(coalesce(item ->> 0, ''), item -> 1)
            FROM unnest(governance.explorer_read_all(source, format(
                'SELECT jsonb_build_array(%s::text, left(%s::text, 500)) FROM %s s WHERE %s',
                governance.explorer_column(source, governance.explorer_first(source, 'node_code')),
                governance.explorer_column(source, 'reliability_label'), source.name,
                governance.explorer_conditions(source, CASE WHEN 'axis_code' = ANY (source.columns) THEN jsonb_build_object(
                    'axis_code', coalesce(substring(written FROM ':(.*)'), axis ->> 'axis_code')) END)), deadline)) item);
EXCEPTION WHEN SQLSTATE 'GX001' THEN
    RETURN jsonb_build_object('', 'reliability_source: ' || SQLERRM);
END $$;

-- An axis's nodes, or one row with no node that says why there are none. A page passes `count_labels` false,
-- and counts only the topics that it shows.
CREATE OR REPLACE FUNCTION governance.explorer_axis_nodes(axis jsonb, count_labels boolean)
RETURNS SETOF governance.rp_axis_node LANGUAGE plpgsql SET jit = off AS $$
DECLARE
    deadline timestamptz := governance.explorer_deadline();
    nodes governance.explorer_node[];
    children jsonb;
    counts jsonb;
    notes jsonb;
    mark governance.rp_axis_node;
BEGIN
    BEGIN
        IF deadline IS NULL THEN
            PERFORM governance.explorer_fail('MISSING', 'the explorer has no settings until setup is run');
        END IF;
        PERFORM set_config('lock_timeout', time_limit_ms::text, true) FROM governance.explorer_settings;
        nodes := ARRAY(SELECT n FROM governance.explorer_nodes(axis, NULL, deadline, '{}') n);
        IF count_labels AND nodes[1].label_codes IS NOT NULL AND nodes[1].coordinates IS NULL THEN
            SELECT jsonb_object_agg(c.code, jsonb_build_array(c.count_value, c.count_basis)) INTO counts
            FROM governance.explorer_label_counts(ARRAY(SELECT code FROM unnest(nodes) WHERE count_value IS NULL)) c;
        END IF;
        notes := governance.explorer_reliability(axis, deadline);
        -- Rolling back restores lock_timeout, and releases the locks on the host's tables.
        RAISE SQLSTATE 'GX002';
    EXCEPTION WHEN SQLSTATE 'GX002' THEN
        NULL;
    WHEN query_canceled OR OTHERS THEN
        IF SQLSTATE = '57014' AND governance.explorer_timed_out() IS NOT TRUE THEN
            RAISE;
        END IF;
        GET STACKED DIAGNOSTICS mark.source_status = PG_EXCEPTION_HINT;
        mark.source_status := CASE WHEN SQLSTATE = 'GX001' THEN mark.source_status
                                   WHEN SQLSTATE IN ('57014', '55P03') THEN 'SLOW' ELSE 'FAILED' END;
        mark.source_error := left(SQLERRM, 500);
        mark.axis_code := axis ->> 'axis_code';
        mark.label := axis ->> 'axis_name';
        mark.parent_codes := '{}';
        mark.has_children := false;
        RETURN NEXT mark;
        RETURN;
    END;

    SELECT jsonb_object_agg(parent, size) INTO children
    FROM (SELECT parent, count(*) AS size FROM unnest(nodes) n, unnest(n.parents) parent GROUP BY parent) sizes;
    RETURN QUERY
    SELECT axis ->> 'axis_code', n.code, n.label, n.parents, coalesce(n.count_value, (counts -> n.code -> 0)::bigint),
           coalesce(n.count_basis, counts -> n.code ->> 1), coalesce(children ? n.code, false),
           coalesce((children -> n.code)::integer, 0), n.status, n.place, n.group_value, n.entity_codes, n.label_codes,
           n.coordinates, coalesce(notes ->> n.code, notes ->> ''), 'OK', NULL
    FROM unnest(nodes) n ORDER BY n.place;
END $$;

-- STABLE lets the planner move a condition on axis_code inside the views, so that only that axis is computed.
CREATE OR REPLACE FUNCTION governance.fn_rp_axis_nodes(axis_code text) RETURNS SETOF governance.rp_axis_node
LANGUAGE plpgsql STABLE ROWS 100 AS $$
BEGIN
    RETURN QUERY SELECT n.* FROM public.axis_registry a, governance.explorer_axis_nodes(to_jsonb(a), true) n
                 WHERE a.axis_code = fn_rp_axis_nodes.axis_code AND a.status <> 'RETIRED';
END $$;

CREATE OR REPLACE VIEW governance.v_rp_universal_node_base AS
SELECT a.axis_code::text, n.node_code, n.label, n.parent_codes, n.count_value, n.count_basis, n.has_children,
       n.child_count, n.node_status, n.sort_order, n.group_value, n.entity_codes, n.label_codes, n.coordinates,
       n.reliability_note, n.source_status, n.source_error
FROM public.axis_registry a, governance.fn_rp_axis_nodes(a.axis_code) n
WHERE a.status <> 'RETIRED';

-- The grouping and reliability decorators, which the view and the pages share.
CREATE OR REPLACE FUNCTION governance.explorer_decorate(n governance.rp_axis_node, b governance.explorer_binding)
RETURNS TABLE (
    grouping_status text, grouping_threshold integer, drill_action text, next_route text, governance_class text,
    is_candidate boolean, count_semantics text, source_scope text, reliability_label text, ui_render_kind text,
    grouping_notice text, resolver_error text
) LANGUAGE sql STABLE ROWS 1 AS $$
    SELECT CASE WHEN NOT n.has_children THEN 'LEAF' WHEN b.grouping_threshold IS NULL THEN 'NO_POLICY'
                WHEN n.child_count > b.grouping_threshold THEN 'GROUPED' ELSE 'UNGROUPED' END,
           b.grouping_threshold,
           CASE WHEN n.node_code IS NULL THEN 'NONE'
                WHEN n.has_children AND n.child_count > b.grouping_threshold THEN 'SHOW_GROUPS'
                WHEN n.has_children THEN 'SHOW_CHILDREN' WHEN b.has_resolver THEN 'SHOW_SUBSTRATE'
                WHEN coalesce(n.entity_codes, n.label_codes) IS NOT NULL THEN 'SHOW_ENTITIES' ELSE 'NONE' END,
           b.route_prefix || '/' || governance.explorer_url_part(n.node_code),
           CASE WHEN governance.explorer_is_candidate(n.node_status) THEN 'CANDIDATE' ELSE b.governance_class END,
           b.is_candidate OR governance.explorer_is_candidate(n.node_status), b.count_semantics, b.source_scope,
           CASE WHEN n.source_status <> 'OK' THEN 'SOURCE_ERROR' ELSE coalesce(n.count_basis, 'UNKNOWN') END,
           b.ui_render_kind, b.grouping_notice, b.resolver_error
$$;

CREATE OR REPLACE FUNCTION governance.explorer_bind_code(code text) RETURNS governance.explorer_binding
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT governance.explorer_bind(to_jsonb(a)) FROM public.axis_registry a WHERE axis_code = code);
END $$;

-- OFFSET 0 keeps each axis's nodes in a loop of their own, under one reading of its binding. Without it the planner
-- may read the binding again for every node.
CREATE OR REPLACE VIEW governance.v_rp_universal_node_ui_contract_current AS
SELECT a.axis_code::text, n.node_code, n.label, n.parent_codes, n.count_value, n.has_children, n.child_count,
       n.grouping_status, n.drill_action, n.next_route, n.governance_class, n.count_semantics, n.source_scope,
       n.reliability_label, n.reliability_note, n.is_candidate, n.node_status, n.sort_order, n.group_value,
       n.grouping_threshold, n.ui_render_kind, n.coordinates, n.source_status, n.source_error, n.grouping_notice,
       n.resolver_error
FROM public.axis_registry a, governance.explorer_bind_code(a.axis_code) b, LATERAL (
    SELECT base.*, d.* FROM governance.v_rp_universal_node_base base,
         governance.explorer_decorate(ROW(base.*)::governance.rp_axis_node, b) d
    WHERE base.axis_code = a.axis_code OFFSET 0) n
WHERE a.status <> 'RETIRED';
