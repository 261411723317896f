WITH proposed AS MATERIALIZED (
    SELECT id, axis_code, node_ref, zone, status, confidence, review_decision_ref, decided_at FROM governance.axis_assignment
    WHERE entity_code = %(entity)s
), held AS (
    SELECT id, label_code::text AS node_ref FROM public.entity_labels WHERE entity_code = %(entity)s
)
SELECT t.code, t.name, t.name_en, t.facet_id, a.id, a.confidence, a.review_decision_ref, a.decided_at,
       held.id AS label_id, (SELECT label_limit FROM governance.axis_rules x WHERE x.axis_code = a.axis_code),
       CASE WHEN a.zone = 'approved' THEN 'approved' WHEN held.id IS NOT NULL THEN 'official' ELSE 'candidate' END AS state
FROM (SELECT * FROM proposed WHERE status = 'active' AND zone <> 'quarantine') a
FULL JOIN held USING (node_ref)
JOIN public.taxonomy t ON t.code = node_ref
WHERE node_ref <> %(node)s
ORDER BY held.id IS NULL, a.confidence DESC NULLS LAST, t.code
LIMIT %(most)s
