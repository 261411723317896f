-- The first reason why pg_temp.undoing cannot be taken back, and who brought it about.
-- OFFSET 0 and || '' keep each look-up a probe by row or by entity, whatever the statistics say.
WITH returning_values AS MATERIALIZED (
    SELECT axis_code, entity_collection, entity_code, node_ref, at FROM pg_temp.undoing
    WHERE was_zone = 'approved' AND was_status = 'active' AND left_status <> 'active'
    UNION
    SELECT u.axis_code, u.entity_collection, u.entity_code, l.label_code, u.at
    FROM governance.audit_historicallabel l JOIN pg_temp.undoing u USING (entity_code)
    WHERE l.history_event_id = ANY (%(events)s::bigint[]) AND l.history_type = '-'
      AND (l.label_code = u.node_ref OR u.returns)
), blockers (blocker, assignment_id, actor) AS (
    SELECT 'built_on', u.id, NULL::text
    FROM pg_temp.undoing u
    CROSS JOIN LATERAL (SELECT * FROM governance.axis_assignment WHERE id = u.id OFFSET 0) a
    LEFT JOIN LATERAL (SELECT revision FROM governance.review_endorsement WHERE id = u.vote_id OFFSET 0) v ON true
    WHERE (a.zone, a.status, a.review_decision_ref, a.decided_fingerprint) IS DISTINCT FROM
          (u.left_zone, u.left_status, u.left_request, u.left_fingerprint) OR v.revision <> a.revision
    UNION ALL
    -- A later vote rests on a decision. It rests on no other vote, unless it made that one void.
    SELECT 'built_on', NULL, v.reviewer
    FROM pg_temp.undoing u
    CROSS JOIN LATERAL (SELECT reviewer FROM governance.review_endorsement
                        WHERE assignment_id = u.id AND created_at > u.at LIMIT 1) v
    WHERE u.vote_id IS NULL
    UNION ALL
    SELECT 'built_on', NULL, v.history_actor
    FROM pg_temp.undoing u
    CROSS JOIN LATERAL (SELECT history_actor FROM governance.review_historicalendorsement
                        WHERE id = u.vote_id AND history_type = '-' LIMIT 1) v
    UNION ALL
    SELECT 'built_on', rival.id, NULL
    FROM pg_temp.undoing u
    CROSS JOIN LATERAL (SELECT id FROM governance.axis_assignment o
                        WHERE (o.entity_code, o.node_ref) = (u.entity_code, u.node_ref)
                          AND o.axis_code || '' = u.axis_code AND o.status || '' = 'active'
                          AND NOT EXISTS (SELECT FROM pg_temp.undoing WHERE id = o.id OFFSET 0) LIMIT 1) rival
    WHERE u.was_status = 'active' AND u.left_status <> 'active'
    UNION ALL
    -- The topic of a returning label was merged, split or deprecated since.
    SELECT 'built_on', NULL, n.history_actor
    FROM returning_values r
    CROSS JOIN LATERAL (SELECT history_actor, history_date, status FROM governance.audit_historicalnode
                        WHERE code = r.node_ref ORDER BY history_id DESC LIMIT 1) n
    WHERE n.history_date > r.at AND n.status <> 'active'
    UNION ALL
    -- Other values have taken the room.
    SELECT 'full', others.assignment_id, NULL
    FROM (SELECT axis_code, entity_code, array_agg(DISTINCT node_ref) AS topics FROM returning_values GROUP BY 1, 2) r
    JOIN governance.axis_rules x ON x.axis_code = r.axis_code AND x.label_limit > 0
    CROSS JOIN LATERAL (
        SELECT count(DISTINCT held.code) AS n, min(held.id::text)::uuid AS assignment_id
        FROM (SELECT t.code::text, NULL::uuid AS id FROM public.entity_labels l
              JOIN public.taxonomy t ON t.code = l.label_code JOIN public.taxonomy_facets f ON f.id = t.facet_id
              WHERE l.entity_code = r.entity_code AND f.code = x.facet_code
              UNION ALL
              SELECT o.node_ref, o.id FROM governance.axis_assignment o
              WHERE o.entity_code = r.entity_code AND o.axis_code || '' = r.axis_code
                AND o.zone || '' = 'approved' AND o.status || '' = 'active') held
        WHERE held.code <> ALL (r.topics)
          AND (r.entity_code, held.code) NOT IN (SELECT entity_code, node_ref FROM pg_temp.undoing WHERE returns)) others
    WHERE others.n > 0 AND others.n + cardinality(r.topics) > x.label_limit
    UNION ALL
    SELECT 'axis_inactive', NULL, NULL
    FROM returning_values r JOIN governance.axis_rules x USING (axis_code) WHERE x.lifecycle_status <> 'active'
    UNION ALL
    SELECT 'entity_gone', NULL, NULL
    FROM (SELECT array_agg(entity_collection) AS collections, array_agg(entity_code) AS codes FROM returning_values) r,
         governance.entity_states(r.collections, r.codes, 'title') e
    WHERE e.gone IS NOT NULL
)
SELECT b.blocker, coalesce(b.actor, latest.history_actor) AS actor
FROM (SELECT * FROM blockers LIMIT 1) b
LEFT JOIN LATERAL (SELECT history_actor FROM governance.review_historicalassignment
                   WHERE id = b.assignment_id ORDER BY history_id DESC LIMIT 1) latest ON true
