-- Lock the undecided rows that may be superseded, so that none is decided between here and the write.
SELECT count(*) FROM (
    SELECT FROM governance.axis_assignment a
    JOIN pg_temp.gate_input i USING (entity_code, node_ref, entity_collection)
    WHERE a.axis_code = %(axis)s AND a.status = 'active' AND a.zone <> 'approved'
      AND (a.zone = 'quarantine' OR (a.match_score, a.confidence, a.evidence, governance.undated(a.provenance))
           IS DISTINCT FROM (i.match_score, i.confidence, i.evidence, governance.undated(i.provenance)))
    ORDER BY a.id FOR NO KEY UPDATE OF a) locked;

CREATE TEMPORARY TABLE gate_outcome ON COMMIT DROP AS
WITH checked AS NOT MATERIALIZED (
    SELECT i.*, i.ctid AS input,
           CASE WHEN NOT governance.has_provenance(i.provenance) THEN 'no_provenance'
                WHEN b.id IS NULL THEN 'not_born' END AS quarantine_reason
    FROM pg_temp.gate_input i
    LEFT JOIN public.birth_registry b ON b.entity_code = i.entity_code AND b.collection_name = i.entity_collection
), earlier AS (
    -- Any earlier revision counts as a repeat, so that replaying an old file reopens nothing. The exception
    -- is a row in quarantine whose entity has since been born.
    SELECT c.input, max(a.revision) AS revision,
           min(a.id::text) FILTER (WHERE a.status = 'active')::uuid AS active_id,
           bool_or(a.status = 'active' AND a.zone = 'approved') AS approved,
           bool_or(a.status = 'retracted') AS turned_down,
           bool_or((a.match_score, a.confidence, a.evidence, governance.undated(a.provenance))
                   IS NOT DISTINCT FROM (c.match_score, c.confidence, c.evidence, governance.undated(c.provenance))
                   AND (a.zone <> 'quarantine' OR a.status = 'retracted' OR c.quarantine_reason IS NOT NULL)) AS repeats
    FROM checked c JOIN governance.axis_assignment a USING (entity_code, node_ref, entity_collection)
    WHERE a.axis_code = %(axis)s
    GROUP BY c.input
)
SELECT c.input, c.line, c.entity_collection, c.entity_code, c.node_ref, c.quarantine_reason, e.active_id,
       gen_random_uuid() AS new_id, coalesce(e.revision, 0) + 1 AS revision,
       coalesce(e.turned_down, false) AS resubmitted, coalesce(e.approved, false) AS approved,
       NULL::integer AS conflicts_with,
       CASE WHEN e.repeats OR e.approved THEN 'unchanged'
            WHEN c.quarantine_reason IS NOT NULL THEN 'quarantined'
            WHEN e.active_id IS NOT NULL THEN 'superseded'
            ELSE 'added' END AS outcome
FROM checked c LEFT JOIN earlier e USING (input);

-- Of several lines for one entity and topic, the first is taken. The others must say the same.
WITH repeated AS (
    SELECT entity_code, node_ref, entity_collection, (array_agg(input ORDER BY line, input))[1] AS first_input
    FROM pg_temp.gate_outcome
    WHERE outcome <> 'unchanged' AND (entity_code, node_ref) IN (
        SELECT entity_code, node_ref FROM pg_temp.gate_outcome GROUP BY 1, 2 HAVING count(*) > 1)
    GROUP BY 1, 2, 3
)
UPDATE pg_temp.gate_outcome o
SET outcome = 'unchanged',
    conflicts_with = (
        SELECT f.line FROM pg_temp.gate_input f, pg_temp.gate_input i
        WHERE f.ctid = r.first_input AND i.ctid = o.input
          AND (f.match_score, f.confidence, f.evidence, governance.undated(f.provenance))
              IS DISTINCT FROM (i.match_score, i.confidence, i.evidence, governance.undated(i.provenance)))
FROM repeated r
WHERE (o.entity_code, o.node_ref, o.entity_collection) = (r.entity_code, r.node_ref, r.entity_collection)
  AND o.input <> r.first_input AND o.outcome <> 'unchanged';

ANALYZE pg_temp.gate_outcome (active_id, outcome);
