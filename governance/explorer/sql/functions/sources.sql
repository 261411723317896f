-- The nodes of a table, a view, a function or an outside program.
-- A node's entities are either listed in entity_codes, or are those that carry every label in label_codes.
-- `kept` is the value that a derived axis asked for.

-- The pairs of relation_source, as a JSON object from each child's key to its parents' keys.
CREATE OR REPLACE FUNCTION governance.explorer_edges(axis jsonb, edges jsonb, deadline timestamptz) RETURNS jsonb
LANGUAGE plpgsql AS $$
DECLARE
    source governance.explorer_object;
    pairs jsonb[];
BEGIN
    IF num_nulls(axis ->> 'relation_source', edges ->> 'parent', edges ->> 'child') > 0 THEN
        PERFORM governance.explorer_fail('INVALID', '"edges" needs "parent", "child" and a relation_source');
    END IF;
    source := governance.explorer_allowed(axis ->> 'relation_source', 'source', 'DB_TABLE');
    pairs := governance.explorer_read_all(source, format(
        'SELECT jsonb_build_array(%s::text, %s::text) FROM %s s WHERE %s',
        governance.explorer_column(source, edges ->> 'child'), governance.explorer_column(source, edges ->> 'parent'),
        source.name,
        governance.explorer_conditions(source, governance.explorer_options(edges -> 'where', '"where"'))), deadline);
    RETURN (SELECT coalesce(jsonb_object_agg(child, parents), '{}')
            FROM (SELECT pair ->> 0, jsonb_agg(pair -> 1) FROM unnest(pairs) pair
                  WHERE pair ->> 0 IS NOT NULL GROUP BY 1) grouped (child, parents));
END $$;

-- `pairs`, and the further parents that BROADER and NARROWER links give to topics. `key` is "id" or "code".
CREATE OR REPLACE FUNCTION governance.explorer_with_links(pairs jsonb, key text) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
    IF has_table_privilege(to_regclass('public.universal_edges'), 'SELECT') IS NOT TRUE THEN
        RETURN pairs;
    END IF;
    RETURN (
        SELECT coalesce(pairs, '{}') || coalesce(jsonb_object_agg(child, coalesce(pairs -> child, '[]') || parents), '{}')
        FROM (SELECT CASE key WHEN 'id' THEN narrow.id::text ELSE narrow.code END,
                     jsonb_agg(CASE key WHEN 'id' THEN broad.id::text ELSE broad.code END)
              FROM public.universal_edges e
              JOIN public.taxonomy narrow ON narrow.id = CASE upper(e.edge_type) WHEN 'BROADER' THEN e.source_id ELSE e.target_id END
              JOIN public.taxonomy broad ON broad.id = CASE upper(e.edge_type) WHEN 'BROADER' THEN e.target_id ELSE e.source_id END
              WHERE e.source_collection = 'taxonomy' AND e.target_collection = 'taxonomy'
                AND upper(e.edge_type) IN ('BROADER', 'NARROWER') AND coalesce(e.status, 'active') = 'active'
                AND coalesce(upper(e.valid_time) > statement_timestamp(), true)
              GROUP BY 1) linked (child, parents));
END $$;

-- Rows with one code are one node. A parent that the filter left out is dropped, so its child becomes a root.
CREATE OR REPLACE FUNCTION governance.explorer_assemble(items jsonb[], edges jsonb, labelled boolean)
RETURNS SETOF governance.explorer_node LANGUAGE plpgsql AS $$
DECLARE
    codes jsonb := (SELECT jsonb_object_agg(item ->> 'key', item -> 'code') FROM unnest(items) item
                    WHERE item ->> 'key' IS NOT NULL AND item ->> 'code' <> '');
BEGIN
    RETURN QUERY
    WITH merged AS (
        SELECT r.code, coalesce(min(nullif(r.label, '')), r.code) AS label, max(r.count)::bigint AS reported,
               min(r.status) AS status, min(r.group) AS group_value, min(r.kept) AS kept,
               (array_agg(r.order ORDER BY r.order))[1] AS sort_key,
               array_agg(DISTINCT r.entity) FILTER (WHERE r.entity IS NOT NULL) AS entities,
               array_agg(DISTINCT p.code) FILTER (WHERE p.code <> r.code) AS parents
        FROM unnest(items) item
        CROSS JOIN jsonb_to_record(item) r (code text, label text, key text, parent jsonb, count numeric, status text,
                                            "order" jsonb, "group" text, entity text, kept text)
        LEFT JOIN LATERAL (
            SELECT codes ->> parent_key
            FROM jsonb_array_elements_text(coalesce(edges -> r.key, '[]') || coalesce(r.parent, '[]')) parent_key
        ) p (code) ON true
        WHERE r.code <> '' GROUP BY r.code
    )
    SELECT code, label, coalesce(parents, '{}'),
           coalesce(reported, CASE WHEN NOT labelled THEN cardinality(entities) END),
           CASE WHEN reported IS NOT NULL THEN 'REPORTED' WHEN entities IS NOT NULL AND NOT labelled THEN 'EXACT' END,
           status, row_number() OVER (ORDER BY sort_key, governance.sort_key(label, false) COLLATE "C", code), group_value,
           CASE WHEN NOT labelled THEN entities END, CASE WHEN labelled THEN ARRAY[code] END, kept, NULL::jsonb
    FROM merged;
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_source_nodes(axis jsonb, keep text, deadline timestamptz)
RETURNS SETOF governance.explorer_node LANGUAGE plpgsql AS $$
DECLARE
    filters jsonb := governance.explorer_options(axis -> 'node_filter', 'node_filter');
    map jsonb := governance.explorer_options(filters -> 'map', '"map"',
                                             '{code,label,parent,key,count,status,order,group,entity}');
    edges jsonb := governance.explorer_options(filters -> 'edges', '"edges"', '{parent,child,where,connected_only}');
    source governance.explorer_object;
    relation text;
    conditions text;
    pairs jsonb;
BEGIN
    IF axis ->> 'node_source' IS NULL THEN
        PERFORM governance.explorer_fail('INVALID', 'node_source is empty');
    ELSIF axis ->> 'source_kind' = 'HOST_ADAPTER' THEN
        PERFORM governance.explorer_require_allowed('adapter', axis ->> 'node_source');
        IF NOT EXISTS (SELECT FROM governance.explorer_supply
                       WHERE axis_code = axis ->> 'axis_code' AND adapter = axis ->> 'node_source') THEN
            PERFORM governance.explorer_fail('MISSING', '%s has not supplied any nodes yet', axis ->> 'node_source');
        END IF;
        source := (axis ->> 'node_source', 'governance.explorer_adapternode'::regclass::oid, false, false, 0,
                   '{node_code,label,parent_codes,count_value,status,entity_code,attributes,sort_order}'::text[]);
        relation := format('(SELECT * FROM governance.explorer_adapternode WHERE axis_code = %L)', axis ->> 'axis_code');
    ELSE
        source := governance.explorer_allowed(axis ->> 'node_source', 'source', axis ->> 'source_kind');
        relation := source.name || CASE WHEN NOT source.is_function THEN '' WHEN source.arguments = 0 THEN '()'
                                        ELSE format('(%L)', axis ->> 'axis_code') END;
    END IF;

    map := governance.explorer_map(source, axis, map);
    conditions := governance.explorer_conditions(source, filters - 'map' - 'edges');
    IF edges <> '{}' THEN
        pairs := governance.explorer_edges(axis, edges, deadline);
    END IF;
    IF edges -> 'connected_only' = 'true' THEN
        conditions := format('%s AND %s = ANY (%L)', conditions, governance.explorer_column(source, map ->> 'key'), ARRAY(
            SELECT key FROM jsonb_each(pairs) UNION SELECT jsonb_array_elements_text(value) FROM jsonb_each(pairs)));
    END IF;

    -- A map that turns parents off, or takes them from another column, leaves the links out too.
    IF source.name = 'public.taxonomy' AND map ->> 'parent' = 'parent_id' AND map ->> 'key' IN ('id', 'code') THEN
        pairs := governance.explorer_with_links(pairs, map ->> 'key');
    END IF;

    RETURN QUERY SELECT * FROM governance.explorer_assemble(governance.explorer_read_all(source, format(
        $q$SELECT jsonb_build_object('code', %s::text, 'label', left(%s::text, 500), 'key', %s::text, 'parent', %s,
               'count', %s, 'status', %s::text, 'order', %s, 'group', %s::text, 'entity', %s::text, 'kept', %s::text)
           FROM %s s WHERE %s$q$,
        governance.explorer_column(source, map ->> 'code'), governance.explorer_column(source, map ->> 'label'),
        governance.explorer_column(source, map ->> 'key'), governance.explorer_column(source, map ->> 'parent'),
        governance.explorer_column(source, map ->> 'count'), governance.explorer_column(source, map ->> 'status'),
        governance.explorer_column(source, map ->> 'order'), governance.explorer_column(source, map ->> 'group'),
        format('%L || %s', coalesce(map ->> 'entity_prefix', ''), governance.explorer_column(source, map ->> 'entity')),
        governance.explorer_column(source, keep), relation, conditions), deadline),
        pairs, source.name = 'public.taxonomy');
END $$;
