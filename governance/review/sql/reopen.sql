-- The row returns as a new revision. Its history keeps the decision.
UPDATE governance.axis_assignment a
SET zone = CASE a.zone WHEN 'quarantine' THEN a.zone ELSE 'candidate' END,
    status = 'active',
    valid_time = tstzrange(lower(a.valid_time), NULL),
    revision = (SELECT max(o.revision) + 1 FROM governance.axis_assignment o
                WHERE (o.entity_code, o.node_ref) = (a.entity_code, a.node_ref)),
    review_decision_ref = NULL, review_mode = NULL, decided_at = NULL, decided_fingerprint = NULL,
    entity_title = coalesce(seen.title, a.entity_title),
    (topic_name, topic_name_en) = (SELECT t.name, t.name_en FROM public.taxonomy t WHERE t.code = a.node_ref)
FROM unnest(%(ids)s::uuid[], %(titles)s::text[]) seen (id, title)
WHERE a.id = seen.id
