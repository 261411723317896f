-- Judges each finding by the data as it is now, not as the scan saw it.
WITH judged AS (
    SELECT f.id, f.detector, f.key, f.state, f.axis_code, b.collection_name AS collection, f.entity_code, f.node_code,
           f.assignment_id, f.details::text, l.id AS label_id, l.assigned_by, x.label_limit, t.facet_id,
           CASE
               WHEN f.state = 'closed' THEN 'closed'
               WHEN %(action)s = 'accept' THEN CASE f.state WHEN 'accepted' THEN 'accepted' END
               WHEN %(action)s = 'reopen' THEN CASE f.state WHEN 'open' THEN 'open' END
               WHEN f.detector <> %(detector)s THEN 'other_kind'
               WHEN x.in_force IS NOT TRUE THEN 'not_in_force'
               WHEN x.axis_kind <> 'uncertain' THEN 'gone'
               WHEN %(action)s = 'restore' THEN CASE WHEN l.id IS NOT NULL OR claims.backs IS NOT TRUE THEN 'gone' END
               WHEN l.id IS NULL OR claims.approved OR facet.code IS DISTINCT FROM x.facet_code THEN 'gone'
               WHEN %(action)s = 'remove' THEN NULL
               WHEN b.id IS NULL THEN 'not_born'
               WHEN claims.waiting THEN 'waiting'
               WHEN claims.adopted THEN 'adopted'
           END AS blocker
    FROM governance.assurance_finding f
    LEFT JOIN governance.axis_rules x ON x.axis_code = f.axis_code
    LEFT JOIN public.taxonomy t ON t.code = f.node_code COLLATE "default"
    LEFT JOIN public.taxonomy_facets facet ON facet.id = t.facet_id
    -- The host's indexes are in the database's collation, and OFFSET 0 keeps each look-up a probe of one.
    LEFT JOIN LATERAL (SELECT id, collection_name FROM public.birth_registry
                       WHERE entity_code = f.entity_code COLLATE "default" OFFSET 0) b ON true
    LEFT JOIN LATERAL (SELECT id, assigned_by FROM public.entity_labels
                       WHERE entity_code = f.entity_code COLLATE "default" AND label_code = t.code OFFSET 0) l ON true
    CROSS JOIN LATERAL (
        SELECT bool_or(zone = 'approved' AND status = 'active') AS approved,
               bool_or(zone = 'approved' AND status = 'active' AND id = f.assignment_id) AS backs,
               bool_or(zone = 'candidate' AND status = 'active' AND axis_code = f.axis_code) AS waiting,
               bool_or(provenance ->> 'source' = %(adopted)s) AS adopted
        FROM governance.axis_assignment
        -- `|| ''` keeps the planner off the topic's index, which would read all of a large topic's assignments.
        WHERE entity_code = f.entity_code COLLATE "default" AND node_ref || '' = t.code) claims
    WHERE f.id = ANY (%(ids)s::bigint[])
)
SELECT id, detector, key, state, axis_code, collection, entity_code, node_code, assignment_id, details, label_id,
       assigned_by,
       CASE WHEN blocker IS NOT NULL THEN blocker
            WHEN %(action)s <> 'restore' OR label_limit = 0 THEN NULL
            WHEN label_limit < count(*) FILTER (WHERE blocker IS NULL)
                                   OVER (PARTITION BY axis_code, entity_code ORDER BY id)
                               + (SELECT count(*) FROM public.entity_labels l
                                  JOIN public.taxonomy n ON n.code = l.label_code
                                  WHERE l.entity_code = judged.entity_code COLLATE "default"
                                    AND n.facet_id = judged.facet_id)
            THEN 'full' END AS blocker
FROM judged
ORDER BY id
