-- Axes made from other axes, and the dispatcher over all six kinds of source.

CREATE OR REPLACE FUNCTION governance.explorer_is_candidate(status text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(lower(status) IN ('candidate', 'provisional'), false);

-- `trail` holds the axes being computed, the last of which derives from this one.
CREATE OR REPLACE FUNCTION governance.explorer_parent_nodes(code text, keep text, deadline timestamptz, trail text[])
RETURNS governance.explorer_node[] LANGUAGE plpgsql AS $$
DECLARE
    axis jsonb := (SELECT to_jsonb(a) FROM public.axis_registry a WHERE axis_code = code AND status <> 'RETIRED');
BEGIN
    IF code = ANY (trail) THEN
        PERFORM governance.explorer_fail('INVALID', 'derived_from goes round in a circle: %s',
                                         array_to_string(trail || code, ' > '));
    ELSIF axis IS NULL THEN
        PERFORM governance.explorer_fail('MISSING', 'it derives from %s, which is retired or not registered', code);
    END IF;
    RETURN ARRAY(SELECT n FROM governance.explorer_nodes(axis, keep, deadline, trail) n);
END $$;

-- One node for each value that a column takes among the other axis's nodes.
CREATE OR REPLACE FUNCTION governance.explorer_derived_nodes(axis jsonb, parent text, deadline timestamptz, trail text[])
RETURNS SETOF governance.explorer_node LANGUAGE plpgsql AS $$
DECLARE
    options jsonb := governance.explorer_options(axis -> 'node_filter', 'node_filter', '{group_by,labels}');
    labels jsonb := governance.explorer_options(options -> 'labels', '"labels"');
BEGIN
    IF options ->> 'group_by' IS NULL THEN
        PERFORM governance.explorer_fail('INVALID', 'name a column of the source of %s in node_filter: %s', parent,
                                         '{"group_by": "..."}');
    END IF;
    RETURN QUERY
    SELECT n.kept, coalesce(labels ->> n.kept, n.kept), '{}'::text[], count(DISTINCT member), 'EXACT',
           CASE WHEN bool_and(governance.explorer_is_candidate(n.status)) THEN 'candidate' END,
           row_number() OVER (ORDER BY governance.sort_key(coalesce(labels ->> n.kept, n.kept), false) COLLATE "C", n.kept), NULL,
           array_agg(DISTINCT member), NULL::text[], NULL, NULL::jsonb
    FROM unnest(governance.explorer_parent_nodes(parent, options ->> 'group_by', deadline, trail)) n,
         unnest(coalesce(n.entity_codes, ARRAY[n.code])) member
    WHERE n.kept <> '' GROUP BY n.kept;
END $$;

-- The entities that each node of `leading_nodes` shares with each of `other_nodes`, keyed by both codes.
-- A topic's entities are read up to the count bound; the key of its code alone says that this was all of them.
CREATE OR REPLACE FUNCTION governance.explorer_overlap(
    leading_nodes governance.explorer_node[], other_nodes governance.explorer_node[]
) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    bound integer := (SELECT count_bound FROM governance.explorer_settings);
    countable boolean := governance.explorer_can_count();
    topics jsonb := (SELECT jsonb_object_agg(code, true) FROM unnest(other_nodes) WHERE label_codes IS NOT NULL);
    holders jsonb := (SELECT jsonb_object_agg(entity, codes)
                      FROM (SELECT entity, jsonb_agg(code) AS codes FROM unnest(other_nodes), unnest(entity_codes) entity
                            GROUP BY entity) held);
BEGIN
    RETURN (
        WITH led AS MATERIALIZED (
            SELECT code, label_codes IS NULL AS listed,
                   CASE WHEN label_codes IS NULL THEN entity_codes
                        WHEN countable THEN governance.explorer_labelled(code, bound + 1) END AS entities
            FROM unnest(leading_nodes)
        ), shared AS (
            SELECT ARRAY[led.code, other]::text AS key, to_jsonb(array_agg(entity ORDER BY entity)) AS value
            FROM led, unnest(entities) entity, LATERAL (
                SELECT jsonb_array_elements_text(holders -> entity)
                UNION ALL
                SELECT label_code FROM public.entity_labels
                WHERE topics IS NOT NULL AND entity_code = entity AND topics ? label_code
            ) found_in (other)
            GROUP BY 1
            UNION ALL
            SELECT ARRAY[code]::text, to_jsonb(listed OR cardinality(entities) <= bound) FROM led
        )
        SELECT jsonb_object_agg(key, value) FROM shared);
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_labels_to_read(topics governance.explorer_node[]) RETURNS numeric LANGUAGE sql AS $$
    SELECT coalesce(sum(least(c.count_value, s.count_bound + 1)), 0) FROM governance.explorer_settings s,
           governance.explorer_label_counts(ARRAY(SELECT code FROM unnest(topics))) c
$$;

-- One side of a cross product. Beside an axis derived from it, a node with no entities stands for itself.
CREATE OR REPLACE FUNCTION governance.explorer_side(side text, other text, deadline timestamptz, trail text[])
RETURNS governance.explorer_node[] LANGUAGE sql AS $$
    SELECT ARRAY(
        SELECT CASE WHEN n.entity_codes IS NULL AND derives
            THEN jsonb_populate_record(n, jsonb_build_object('entity_codes', ARRAY[n.code], 'label_codes', NULL))
            ELSE n END
        FROM unnest(governance.explorer_parent_nodes(side, NULL, deadline, trail)) n)
    FROM (SELECT EXISTS (SELECT FROM public.axis_registry WHERE axis_code = other
                         AND derived_from IN (to_jsonb(side), jsonb_build_array(side)))) d (derives)
$$;

CREATE OR REPLACE FUNCTION governance.explorer_cell_code(down text, across text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN replace(down, '×', '××') || ' × ' || replace(across, '×', '××');

-- A cell's parents are the cells one step up on either axis.
CREATE OR REPLACE FUNCTION governance.explorer_cross_nodes(axis jsonb, sides text[], deadline timestamptz, trail text[])
RETURNS SETOF governance.explorer_node LANGUAGE plpgsql AS $$
DECLARE
    down governance.explorer_node[] := governance.explorer_side(sides[1], sides[2], deadline, trail);
    across governance.explorer_node[] := governance.explorer_side(sides[2], sides[1], deadline, trail);
    down_leads boolean;
    overlap jsonb;
BEGIN
    PERFORM governance.explorer_options(axis -> 'node_filter', 'node_filter', '{}');
    IF down[1].coordinates IS NOT NULL OR across[1].coordinates IS NOT NULL THEN
        PERFORM governance.explorer_fail('INVALID', 'a cross product cannot be crossed again');
    END IF;
    PERFORM governance.explorer_check_size('the cross product', cardinality(down)::bigint * cardinality(across));
    -- Start from listed entities, or else from the side with fewer labels to read.
    down_leads := CASE WHEN down[1].label_codes IS NULL THEN true WHEN across[1].label_codes IS NULL THEN false
                       ELSE governance.explorer_labels_to_read(down) <= governance.explorer_labels_to_read(across) END;
    overlap := CASE WHEN down_leads THEN governance.explorer_overlap(down, across)
                    ELSE governance.explorer_overlap(across, down) END;
    RETURN QUERY
    SELECT governance.explorer_cell_code(d.code, a.code), d.label || ' × ' || a.label,
           ARRAY(SELECT governance.explorer_cell_code(parent, a.code) FROM unnest(d.parents) parent
                 UNION ALL SELECT governance.explorer_cell_code(d.code, parent) FROM unnest(a.parents) parent),
           CASE WHEN basis IS NOT NULL THEN jsonb_array_length(shared)::bigint END, basis,
           CASE WHEN governance.explorer_is_candidate(d.status) OR governance.explorer_is_candidate(a.status)
                THEN 'candidate' END,
           (d.place - 1) * cardinality(across) + a.place, d.label,
           CASE WHEN basis IS NOT NULL AND NOT both_topics THEN ARRAY(SELECT jsonb_array_elements_text(shared)) END,
           CASE WHEN both_topics THEN d.label_codes || a.label_codes END, NULL,
           jsonb_build_array(jsonb_build_object('axis_code', sides[1], 'node_code', d.code, 'label', d.label),
                             jsonb_build_object('axis_code', sides[2], 'node_code', a.code, 'label', a.label))
    FROM unnest(down) d, unnest(across) a,
         LATERAL (SELECT CASE WHEN down_leads THEN ARRAY[d.code, a.code] ELSE ARRAY[a.code, d.code] END,
                         num_nulls(d.label_codes, a.label_codes) = 0) p (pair, both_topics),
         LATERAL (SELECT coalesce(overlap -> pair::text, '[]')) s (shared),
         LATERAL (SELECT CASE
             WHEN num_nulls(coalesce(d.entity_codes, d.label_codes), coalesce(a.entity_codes, a.label_codes)) > 0 THEN NULL
             WHEN overlap -> pair[1:1]::text = 'true' THEN 'EXACT' WHEN shared <> '[]' THEN 'AT_LEAST' END) b (basis);
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_nodes(axis jsonb, keep text, deadline timestamptz, trail text[])
RETURNS SETOF governance.explorer_node LANGUAGE plpgsql AS $$
DECLARE
    sides text[] := governance.explorer_derived_from(axis);
    kind text;
BEGIN
    axis := governance.explorer_completed(axis);
    kind := axis ->> 'source_kind';
    trail := trail || (axis ->> 'axis_code');
    IF kind IS NULL OR kind NOT IN ('SYNTHETIC_DERIVED', 'CROSS_PRODUCT') THEN
        RETURN QUERY SELECT * FROM governance.explorer_source_nodes(axis, keep, deadline);
    ELSIF keep IS NOT NULL THEN
        PERFORM governance.explorer_fail('INVALID', '%s is itself derived, so it has no columns', axis ->> 'axis_code');
    ELSIF (kind, cardinality(sides)) = ('SYNTHETIC_DERIVED', 1) THEN
        RETURN QUERY SELECT * FROM governance.explorer_derived_nodes(axis, sides[1], deadline, trail);
    ELSIF (kind, cardinality(sides)) = ('CROSS_PRODUCT', 2) THEN
        RETURN QUERY SELECT * FROM governance.explorer_cross_nodes(axis, sides, deadline, trail);
    ELSE
        PERFORM governance.explorer_fail('INVALID', 'derived_from must list %s',
                                         CASE kind WHEN 'CROSS_PRODUCT' THEN 'two axes' ELSE 'one axis' END);
    END IF;
END $$;
