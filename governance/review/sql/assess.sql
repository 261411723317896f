-- Each step is materialised: inlined, the checks would run once for each use of `blocker`.
-- OFFSET 0 in an EXISTS keeps it one index probe for each row. Without it, a large batch hashes the host's whole table.
WITH stored AS MATERIALIZED (
    SELECT given.*, found.*
    FROM (SELECT * FROM unnest(%(ids)s::uuid[], %(revisions)s::integer[], %(fingerprints)s::text[])
          ORDER BY 1) given (asked_id, seen_revision, seen_fingerprint)  -- Rows are locked in the order of their keys.
    LEFT JOIN LATERAL (
        SELECT id, revision, axis_code, entity_collection, entity_code, node_ref, zone, status, confidence, queue_rank,
               assigned_by, created_by, submitted_by_id, fingerprint, decided_fingerprint
        FROM governance.axis_assignment WHERE id = asked_id OFFSET 0 {lock}) found ON true
), asked AS MATERIALIZED (
    SELECT s.*, e.title, e.fingerprint AS fingerprint_now, e.gone
    -- A FULL JOIN prevents a nested loop: it would be quadratic where the statistics expect few rows.
    FROM stored s FULL JOIN governance.entity_states(ARRAY(SELECT entity_collection FROM stored),
                                                     ARRAY(SELECT entity_code FROM stored), 'fingerprint') e
        ON (e.code COLLATE "C", e.collection COLLATE "C") = (s.entity_code COLLATE "C", s.entity_collection COLLATE "C")
    -- In the order of the host's indexes, which the checks then read from end to end.
    ORDER BY s.entity_code COLLATE "C"
), rules AS MATERIALIZED (
    SELECT * FROM governance.axis_rules
), judged AS MATERIALIZED (
    SELECT a.asked_id AS id, a.revision, a.axis_code, a.created_by, a.entity_code, a.queue_rank, x.cardinality, x.label_limit,
           x.required_reviewers, low.below, held.nodes, a.node_ref, a.fingerprint_now, a.title,
           nullif(ARRAY(SELECT e.reviewer_id FROM governance.review_endorsement e
                        WHERE e.assignment_id = a.id AND e.revision = a.revision AND e.decision = %(decision)s
                          AND (e.fingerprint <> a.fingerprint_now) IS NOT TRUE ORDER BY 1), '{}') AS reviewer_ids,
           CASE WHEN NOT %(deciding)s THEN EXISTS (
               SELECT FROM public.entity_labels l
               WHERE l.entity_code = a.entity_code AND l.label_code = a.node_ref OFFSET 0) END AS has_label,
           CASE
               WHEN a.id IS NULL THEN 'missing'
               WHEN a.status = 'superseded' AND a.zone <> 'approved' OR a.revision <> a.seen_revision THEN 'changed'
               WHEN %(decision)s = 'reopen' THEN CASE
                   WHEN a.status <> 'retracted' THEN 'not_ended'
                   WHEN x.lifecycle_status = 'retire' THEN 'axis_inactive'
                   WHEN a.gone IS NOT NULL THEN 'entity_gone'
                   WHEN EXISTS (SELECT FROM governance.axis_assignment o
                                WHERE (o.entity_code, o.node_ref) = (a.entity_code, a.node_ref)
                                  AND o.axis_code || '' = a.axis_code
                                  AND (o.status = 'active' OR o.status = 'retracted' AND o.revision > a.revision
                                                              AND o.id = ANY (%(ids)s::uuid[])) OFFSET 0)
                   THEN 'proposed_again' END
               WHEN %(of_approved)s AND a.zone <> 'approved' THEN 'not_approved'
               WHEN a.status <> 'active' OR NOT %(of_approved)s AND a.zone = 'approved' THEN 'decided'
               WHEN %(decision)s = 'approve' AND a.zone = 'quarantine' THEN 'quarantined'
               WHEN a.submitted_by_id = %(user)s OR governance.name_key(a.created_by)
                    = ANY (ARRAY(SELECT governance.name_key(unnest(%(names)s::text[])))) THEN 'own'
               WHEN %(decision)s IN ('approve', 'confirm') AND a.gone IS NOT NULL THEN 'entity_gone'
               WHEN a.seen_fingerprint <> a.fingerprint_now THEN 'text_changed'
               WHEN %(topics)s::jsonb ->> a.node_ref <> governance.fingerprint_of(t.name, t.name_en) THEN 'renamed'
               WHEN %(decision)s = 'confirm' THEN CASE
                   WHEN a.fingerprint_now IS NULL OR a.fingerprint_now = a.decided_fingerprint THEN 'same_text'
                   WHEN %(unread)s THEN 'text_unread' END
               WHEN %(unread)s AND a.zone = 'candidate' AND a.gone IS NULL AND a.fingerprint <> a.fingerprint_now
               THEN 'text_unread'
               WHEN %(decision)s <> 'approve' THEN NULL
               WHEN x.lifecycle_status <> 'active' OR x.axis_kind <> 'uncertain' THEN 'axis_inactive'
               WHEN t.status = 'deprecated' THEN 'node_deprecated'
               WHEN (t.status = 'active' AND f.code = x.facet_code) IS NOT TRUE THEN 'node_inactive'
               WHEN NOT EXISTS (SELECT FROM public.birth_registry b WHERE b.entity_code = a.entity_code
                                AND b.collection_name = a.entity_collection OFFSET 0) THEN 'not_born'
               WHEN x.confidence_threshold IS NULL THEN 'no_rule'
               WHEN low.below AND NOT x.allow_override THEN 'no_override'
               WHEN low.below AND NOT %(override)s THEN 'below'
           END AS blocker,
           a.node_ref = ANY (held.nodes) AS already_held
    FROM asked a
    LEFT JOIN rules x ON x.axis_code = a.axis_code
    LEFT JOIN public.taxonomy t ON t.code = a.node_ref
    LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
    CROSS JOIN LATERAL (SELECT coalesce(a.confidence < x.confidence_threshold, a.assigned_by <> 'human') AS below) low
    -- What the entity holds on this axis: its labels from any source, and approvals that have lost theirs.
    CROSS JOIN LATERAL (
        SELECT CASE WHEN %(decision)s = 'approve' AND x.label_limit > 0 THEN ARRAY(
            SELECT n.code::text FROM public.entity_labels l JOIN public.taxonomy n ON n.code = l.label_code
            WHERE l.entity_code = a.entity_code AND n.facet_id = t.facet_id
            UNION
            SELECT o.node_ref FROM governance.axis_assignment o
            -- || '' leaves only the entity's index. One on the axis or zone would be read whole for each row.
            WHERE o.entity_code = a.entity_code AND o.axis_code || '' = a.axis_code
              AND o.zone || '' = 'approved' AND o.status || '' = 'active') END AS nodes
        OFFSET 0) held  -- Prevents building the array again for each use of `nodes`.
), placed AS (
    SELECT *, cardinality(nodes) + count(*) FILTER (WHERE blocker IS NULL AND NOT already_held) OVER (
               PARTITION BY entity_code COLLATE "C", axis_code
               ORDER BY already_held DESC, queue_rank DESC, id DESC) AS place
    FROM judged
)
SELECT id, revision, axis_code, created_by,
       CASE WHEN blocker IS NOT NULL THEN blocker
            WHEN place > label_limit AND cardinality = 'multiple' THEN 'full'
            WHEN place > label_limit AND NOT %(replace)s THEN 'occupied' END,
       below, has_label, required_reviewers, reviewer_ids, fingerprint_now,
       CASE WHEN %(deciding)s THEN nullif(left(title, %(title)s), '') END, array_remove(nodes, node_ref),
       entity_code, node_ref
FROM placed
