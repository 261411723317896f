SELECT *, count(*) OVER () AS total
FROM (
    SELECT i.line, 'node_ref' AS field, i.node_ref AS value,
           CASE WHEN t.id IS NULL THEN 'unknown_node' ELSE 'foreign_node' END AS cause
    FROM pg_temp.gate_input i
    LEFT JOIN (public.taxonomy t JOIN public.taxonomy_facets f ON f.id = t.facet_id) ON t.code = i.node_ref
    WHERE (f.code = %(facet)s) IS NOT TRUE
    UNION ALL
    SELECT line, 'rule_ref', rule_ref::text, 'unknown_rule' FROM pg_temp.gate_input i
    WHERE rule_ref IS NOT NULL AND NOT EXISTS (SELECT FROM public.label_rules r WHERE r.id = i.rule_ref)
    UNION ALL
    SELECT line, field, value, 'too_long' FROM pg_temp.gate_input
    CROSS JOIN LATERAL (VALUES ('entity_code', entity_code), ('entity_collection', entity_collection),
                               ('created_by', created_by)) named (field, value)
    WHERE greatest(octet_length(entity_code), octet_length(entity_collection), octet_length(created_by)) > %(longest)s
      AND length(value) > %(longest)s
    UNION ALL
    SELECT line, 'node_ref', conflicts_with::text, 'conflict' FROM pg_temp.gate_outcome WHERE conflicts_with IS NOT NULL
) problems
ORDER BY line, field
LIMIT %(most)s
