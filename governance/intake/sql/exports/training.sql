-- No value is ever NULL, so that a reader which infers types from the first rows infers the right ones.
WITH decided (collection, code, node_ref, is_approved, fingerprint) AS ({decided}),
grouped AS MATERIALIZED (
    SELECT collection, code, array_agg(node_ref) AS topics, array_agg(is_approved) AS approvals,
           array_agg(fingerprint) AS fingerprints
    FROM decided GROUP BY 1, 2
), entities AS MATERIALIZED (
    -- Both sides have the same keys. FULL rules out a nested loop, which stale statistics would make quadratic.
    SELECT * FROM grouped FULL JOIN (
        SELECT e.* FROM (SELECT array_agg(collection) AS collections, array_agg(code) AS codes FROM grouped) wanted,
                        governance.entity_states(wanted.collections, wanted.codes, 'text') e) e USING (collection, code)
)
SELECT e.collection, e.code, e.title, e.body, coalesce(l.approved, '{}'), coalesce(l.approved_names, '{}'),
       coalesce(l.rejected, '{}'), coalesce(l.rejected_names, '{}')
FROM entities e CROSS JOIN LATERAL (
    SELECT array_agg(node_ref) FILTER (WHERE is_approved) AS approved,
           array_agg(name) FILTER (WHERE is_approved) AS approved_names,
           array_agg(node_ref) FILTER (WHERE NOT is_approved) AS rejected,
           array_agg(name) FILTER (WHERE NOT is_approved) AS rejected_names
    -- A decision on a text that has changed since says nothing about this one. An approval outlasts earlier rejections.
    FROM (SELECT d.node_ref, bool_or(d.is_approved) AS is_approved,
                 coalesce((SELECT t.name::text FROM public.taxonomy t WHERE t.code = d.node_ref), '') AS name
          FROM unnest(e.topics, e.approvals, e.fingerprints) d (node_ref, is_approved, fingerprint)
          WHERE (d.fingerprint = e.fingerprint) IS NOT FALSE
          GROUP BY d.node_ref ORDER BY d.node_ref COLLATE "C") verdicts) l
WHERE e.gone IS NULL AND coalesce(l.approved, l.rejected) IS NOT NULL
ORDER BY e.code, e.collection
