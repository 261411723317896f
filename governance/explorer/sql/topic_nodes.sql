-- The contract's rows for some topics of one facet: those with these codes, and the children of these parents.
-- A parent of 0 gives the roots. Each OFFSET 0 keeps a probe by key: a join could read the whole taxonomy.
WITH facet AS (
    SELECT id FROM public.taxonomy_facets WHERE code = %(facet)s
), links AS NOT MATERIALIZED (
    {links}
), wanted AS MATERIALIZED (
    SELECT t.id FROM unnest(%(codes)s::text[]) given (code),
         LATERAL (SELECT id FROM public.taxonomy WHERE code = given.code OFFSET 0) t
    UNION
    SELECT p.id FROM unnest(%(parents)s::integer[]) given (id),
         LATERAL (SELECT id FROM governance.topic_place
                  WHERE facet_id = (SELECT id FROM facet) AND parent_id = given.id OFFSET 0) p
    UNION
    SELECT narrow FROM links WHERE broad = ANY (%(parents)s::integer[])
), near AS MATERIALIZED (
    SELECT DISTINCT l.narrow, l.broad, broad.code AS broad_code, narrow.status AS narrow_status
    FROM (SELECT * FROM links WHERE narrow IN (SELECT id FROM wanted) OR broad IN (SELECT id FROM wanted) OFFSET 0) l,
         LATERAL (SELECT * FROM governance.topic_place WHERE id = l.narrow OFFSET 0) narrow,
         LATERAL (SELECT * FROM governance.topic_place WHERE id = l.broad OFFSET 0) broad
    WHERE narrow.facet_id = (SELECT id FROM facet) AND broad.facet_id = narrow.facet_id
      AND narrow.parent_id <> l.broad AND l.narrow <> l.broad
), policy AS MATERIALIZED (
    SELECT dimension FROM governance.explorer_policy(%(axis)s::jsonb)
), found AS MATERIALIZED (
    SELECT t.id, t.code::text, t.name::text, t.name_en::text, t.status::text, t.sort,
           ARRAY(SELECT code::text COLLATE "default" FROM governance.topic_place WHERE id = p.parent_id
                 UNION SELECT unnest(above.codes) COLLATE "default" ORDER BY 1) AS parent_codes,
           p.children + coalesce(below.n, 0)::integer - CASE WHEN %(official)s AND p.children > p.active_children THEN (
               SELECT count(*)::integer FROM governance.topic_place c WHERE c.facet_id = p.facet_id AND c.parent_id = p.id
                 AND governance.explorer_is_candidate(c.status)) ELSE 0 END AS child_count,
           CASE WHEN policy.dimension IS NOT NULL THEN to_jsonb(t) ->> policy.dimension END AS group_value
    FROM wanted w
    CROSS JOIN policy
    CROSS JOIN LATERAL (SELECT * FROM governance.topic_place WHERE id = w.id OFFSET 0) p
    CROSS JOIN LATERAL (SELECT * FROM public.taxonomy WHERE id = w.id OFFSET 0) t
    LEFT JOIN (SELECT narrow, array_agg(broad_code) AS codes FROM near GROUP BY 1) above ON above.narrow = w.id
    LEFT JOIN (SELECT broad, count(*) AS n FROM near
               WHERE NOT (%(official)s AND governance.explorer_is_candidate(narrow_status)) GROUP BY 1) below
           ON below.broad = w.id
    WHERE p.facet_id = (SELECT id FROM facet)
)
SELECT f.id, f.name_en, f.sort, f.code AS node_code, coalesce(nullif(f.name, ''), f.code) AS label, f.parent_codes,
       f.child_count, f.status AS node_status, f.group_value,
       d.grouping_status, d.drill_action, d.next_route, d.governance_class, d.is_candidate, d.reliability_label
FROM found f, jsonb_populate_record(NULL::governance.explorer_binding, %(binding)s::jsonb) b,
     jsonb_populate_record(NULL::governance.rp_axis_node, jsonb_build_object(
         'node_code', f.code, 'has_children', f.child_count > 0, 'child_count', f.child_count, 'node_status', f.status,
         'label_codes', ARRAY[f.code], 'source_status', 'OK')) n,
     governance.explorer_decorate(n, b) d
