-- No value is ever NULL, so that a reader which infers types from the first rows infers the right ones.
WITH decided (collection, code, node_ref, is_approved, fingerprint) AS MATERIALIZED ({decided}),
entities AS MATERIALIZED (
    SELECT e.*
    FROM (SELECT array_agg(collection) AS collections, array_agg(code) AS codes FROM decided) wanted,
         governance.entity_states(wanted.collections, wanted.codes, 'text') e
    WHERE e.gone IS NULL
), verdicts AS (
    -- A decision on a text that has changed since says nothing about this one. An approval outlasts earlier rejections.
    SELECT d.collection, d.code, d.node_ref, bool_or(d.is_approved) AS is_approved
    FROM decided d JOIN entities e USING (collection, code)
    WHERE (d.fingerprint = e.fingerprint) IS NOT FALSE
    GROUP BY 1, 2, 3
), lists AS (
    SELECT v.collection, v.code,
           array_agg(v.node_ref ORDER BY v.node_ref COLLATE "C") FILTER (WHERE v.is_approved) AS approved,
           array_agg(t.name::text ORDER BY v.node_ref COLLATE "C") FILTER (WHERE v.is_approved) AS approved_names,
           array_agg(v.node_ref ORDER BY v.node_ref COLLATE "C") FILTER (WHERE NOT v.is_approved) AS rejected,
           array_agg(t.name::text ORDER BY v.node_ref COLLATE "C") FILTER (WHERE NOT v.is_approved) AS rejected_names
    FROM verdicts v JOIN public.taxonomy t ON t.code = v.node_ref
    GROUP BY 1, 2
)
SELECT collection, code, e.title, e.body, coalesce(l.approved, '{}'), coalesce(l.approved_names, '{}'),
       coalesce(l.rejected, '{}'), coalesce(l.rejected_names, '{}')
FROM lists l JOIN entities e USING (collection, code)
ORDER BY code, collection
