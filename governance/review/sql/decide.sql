-- A retraction or a confirmation keeps the mode and time of its approval. A retraction's own time closes `valid_time`.
UPDATE governance.axis_assignment a
SET zone = CASE %(decision)s WHEN 'approve' THEN 'approved' ELSE a.zone END,
    status = CASE WHEN %(decision)s IN ('approve', 'confirm') THEN a.status ELSE 'retracted' END,
    valid_time = CASE WHEN %(decision)s IN ('approve', 'confirm') THEN tstzrange(lower(a.valid_time), NULL)
                      ELSE governance.ended(a.valid_time) END,
    review_decision_ref = CASE %(decision)s WHEN 'confirm' THEN a.review_decision_ref ELSE %(request)s END,
    review_mode = coalesce(a.review_mode, %(mode)s),
    decided_at = coalesce(a.decided_at, statement_timestamp()),
    decided_fingerprint = seen.fingerprint,
    entity_title = coalesce(seen.title, a.entity_title),
    (topic_name, topic_name_en) = (SELECT t.name, t.name_en FROM public.taxonomy t WHERE t.code = a.node_ref)
-- Most indexes end in the key, so in its order a batch passes through each of them once.
FROM (SELECT * FROM unnest(%(ids)s::uuid[], %(fingerprints)s::text[], %(titles)s::text[])
      ORDER BY 1) seen (id, fingerprint, title)
WHERE a.id = seen.id
