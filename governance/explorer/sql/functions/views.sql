-- The node contract's views. Functions name the host's tables, so that no view depends on one but the registry.
-- They run with the rights of the schema's owner, so a reader needs none on the console's tables or the host's.

-- `path` is the caller's search path, under which the host's own views and functions resolve their names.
CREATE OR REPLACE FUNCTION governance.explorer_published_nodes(code text, path name[])
RETURNS SETOF governance.rp_axis_node LANGUAGE plpgsql STABLE ROWS 100
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF current_setting('governance.in_source', true) = 'on' THEN
        RAISE insufficient_privilege USING MESSAGE = 'a source cannot read the node contract';
    END IF;
    PERFORM set_config('governance.caller_path', coalesce(path, '{}')::text, true);
    RETURN QUERY SELECT n.* FROM public.axis_registry a, governance.explorer_axis_nodes(to_jsonb(a), true) n
                 WHERE a.axis_code = code AND a.status <> 'RETIRED';
    PERFORM set_config('governance.caller_path', '', true);
END $$;

-- STABLE lets the planner move a condition on axis_code inside the views, so that only that axis is computed.
CREATE OR REPLACE FUNCTION governance.fn_rp_axis_nodes(axis_code text) RETURNS SETOF governance.rp_axis_node
LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT * FROM governance.explorer_published_nodes(axis_code, current_schemas(false));
END;

CREATE OR REPLACE FUNCTION governance.explorer_bind_code(code text) RETURNS governance.explorer_binding
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT governance.explorer_bind(to_jsonb(a)) FROM public.axis_registry a WHERE axis_code = code);
END $$;

CREATE OR REPLACE VIEW governance.v_rp_universal_node_base AS
SELECT a.axis_code::text, n.node_code, n.label, n.parent_codes, n.count_value, n.count_basis, n.has_children,
       n.child_count, n.node_status, n.sort_order, n.group_value, n.entity_codes, n.label_codes, n.coordinates,
       n.reliability_note, n.source_status, n.source_error, n.child_node_codes
FROM public.axis_registry a, governance.fn_rp_axis_nodes(a.axis_code) n
WHERE a.status <> 'RETIRED';

-- Every column of the two contracts below. OFFSET 0 keeps each axis's nodes in a loop of their own, which prevents
-- reading its binding again for every node.
CREATE OR REPLACE VIEW governance.explorer_contract AS
SELECT a.axis_code::text AS axis, n.*
FROM public.axis_registry a, governance.explorer_bind_code(a.axis_code) b, LATERAL (
    SELECT base.*, d.*, h.* FROM governance.v_rp_universal_node_base base,
         governance.explorer_decorate(ROW(base.*)::governance.rp_axis_node, b) d,
         governance.explorer_in_host_words(ROW(base.*)::governance.rp_axis_node, b) h
    WHERE base.axis_code = a.axis_code OFFSET 0) n
WHERE a.status <> 'RETIRED';

CREATE OR REPLACE VIEW governance.v_rp_universal_node_ui_contract_current AS
SELECT axis AS axis_code, node_code, label, parent_codes, count_value, has_children, child_count, grouping_status,
       drill_action, next_route, governance_class, count_semantics, source_scope, reliability_label, reliability_note,
       is_candidate, node_status, sort_order, group_value, grouping_threshold, ui_render_kind, coordinates,
       source_status, source_error, grouping_notice, resolver_error, count_status, lifecycle_status, governance_status,
       warning_flags, child_node_codes, final_substrate_ref, substrate_available, owner_blocker, related_axes,
       proof_source
FROM governance.explorer_contract;

-- The host's own contract, column for column. It has no row for an axis that cannot be read.
CREATE OR REPLACE VIEW governance.v_rp_universal_node_ui_contract AS
SELECT axis AS axis_code, node_code, label, count_value, count_status, lifecycle_status, governance_status,
       warning_flags, has_children, child_count::bigint, child_node_codes, host_grouping_status AS grouping_status,
       final_substrate_ref, substrate_available, host_drill_action AS drill_action, next_route, owner_blocker,
       related_axes, proof_source
FROM governance.explorer_contract
WHERE node_code IS NOT NULL;

-- Lets governance_reader read the contract. PostgreSQL checks a view's functions against whoever queries it, so while
-- a view of the host's reads the contract, they are everyone's. Only a role with rights on this schema can name them.
CREATE OR REPLACE PROCEDURE governance.share_node_contract() LANGUAGE plpgsql AS $$
DECLARE
    called constant text := 'governance.explorer_published_nodes, governance.fn_rp_axis_nodes,'
        ' governance.explorer_bind_code, governance.explorer_decorate, governance.explorer_in_host_words,'
        ' governance.explorer_is_candidate, governance.explorer_url_part';
    used_by_host constant boolean := EXISTS (
        SELECT FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid JOIN pg_class user_view ON user_view.oid = r.ev_class
        WHERE d.classid = 'pg_rewrite'::regclass AND d.refclassid = 'pg_class'::regclass
          AND d.refobjid = 'governance.v_rp_universal_node_ui_contract'::regclass
          AND user_view.relnamespace <> 'governance'::regnamespace);
BEGIN
    GRANT SELECT ON governance.v_rp_universal_node_base, governance.v_rp_universal_node_ui_contract,
                    governance.v_rp_universal_node_ui_contract_current TO governance_reader;
    EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO governance_reader', called);
    EXECUTE format(CASE WHEN used_by_host THEN 'GRANT EXECUTE ON FUNCTION %s TO PUBLIC'
                        ELSE 'REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC' END, called);
END $$;
