-- One axis's rows of the node contract, and their decorators. The views and the pages share these.
-- A decorator's body is BEGIN ATOMIC, so that a reader of the host's view needs no rights on this schema.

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
        PERFORM governance.explorer_limit_lock_wait(time_limit_ms) FROM governance.explorer_settings;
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
        mark.child_node_codes := '{}';
        RETURN NEXT mark;
        RETURN;
    END;

    SELECT jsonb_object_agg(parent, codes) INTO children
    FROM (SELECT parent, jsonb_agg(n.code ORDER BY n.place) AS codes
          FROM unnest(nodes) n, unnest(n.parents) parent GROUP BY parent) families;
    RETURN QUERY
    SELECT axis ->> 'axis_code', n.code, n.label, n.parents, coalesce(n.count_value, (counts -> n.code -> 0)::bigint),
           coalesce(n.count_basis, counts -> n.code ->> 1), coalesce(children ? n.code, false),
           coalesce(jsonb_array_length(children -> n.code), 0), n.status, n.place, n.group_value, n.entity_codes, n.label_codes,
           n.coordinates, coalesce(notes ->> n.code, notes ->> ''), 'OK', NULL,
           ARRAY(SELECT jsonb_array_elements_text(children -> n.code))
    FROM unnest(nodes) n ORDER BY n.place;
END $$;

-- The grouping and reliability decorators.
CREATE OR REPLACE FUNCTION governance.explorer_decorate(n governance.rp_axis_node, b governance.explorer_binding)
RETURNS TABLE (
    grouping_status text, grouping_threshold integer, drill_action text, next_route text, governance_class text,
    is_candidate boolean, count_semantics text, source_scope text, reliability_label text, ui_render_kind text,
    grouping_notice text, resolver_error text
) LANGUAGE sql STABLE ROWS 1
BEGIN ATOMIC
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
           b.ui_render_kind, b.grouping_notice, b.resolver_error;
END;

-- The columns that the host's screens read, in the host's words.
CREATE OR REPLACE FUNCTION governance.explorer_in_host_words(n governance.rp_axis_node, b governance.explorer_binding)
RETURNS TABLE (
    count_status text, lifecycle_status text, governance_status text, warning_flags jsonb, final_substrate_ref text,
    substrate_available boolean, owner_blocker text, related_axes jsonb, proof_source text,
    host_grouping_status text, host_drill_action text
) LANGUAGE sql STABLE ROWS 1
BEGIN ATOMIC
    SELECT CASE WHEN n.count_value IS NULL THEN 'NO_COUNT'
                WHEN n.count_basis IN ('ESTIMATED', 'AT_LEAST') THEN n.count_basis ELSE 'OK' END,
           n.node_status,
           CASE WHEN b.is_candidate OR is_candidate THEN 'UNGOVERNED_CANDIDATE'
                WHEN is_topic THEN 'TAXONOMY_BACKED' ELSE 'GOVERNED' END,
           to_jsonb(array_remove(ARRAY[
               CASE WHEN is_candidate THEN 'CANDIDATE_NODE' END,
               CASE WHEN is_topic AND n.parent_codes = '{}' AND NOT n.has_children THEN 'ORPHAN_TOPIC_NODE' END,
               CASE WHEN is_topic AND n.count_value = 0 THEN 'NO_ASSIGNMENTS' END,
               CASE WHEN cardinality(n.parent_codes) > 1 THEN 'MULTI_PARENT_DAG' END], NULL)),
           b.final_substrate_ref, b.has_resolver, b.owner_blocker, to_jsonb(b.related_axes), b.proof_source,
           CASE WHEN in_groups THEN 'SATISFIED' WHEN n.count_value IS NULL THEN 'NO_COUNT'
                WHEN n.count_value <= 1 THEN 'NOT_REQUIRED'
                WHEN n.has_children OR b.has_resolver THEN 'SATISFIED' ELSE 'NEEDS_GROUPING' END,
           CASE WHEN in_groups THEN 'DRILL_GROUPS' WHEN n.count_value > 1 AND n.has_children THEN 'DRILL'
                WHEN n.count_value > 1 AND NOT b.has_resolver THEN 'NEEDS_GROUPING' ELSE 'SHOW_SUBSTRATE' END
    FROM (SELECT governance.explorer_is_candidate(n.node_status), n.label_codes = ARRAY[n.node_code],
                 n.has_children AND n.child_count > b.grouping_threshold) facts (is_candidate, is_topic, in_groups);
END;
