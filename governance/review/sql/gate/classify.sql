CREATE TEMPORARY TABLE gate_outcome ON COMMIT DROP AS
WITH earlier AS (
    -- A row in quarantine under the wrong collection is an earlier try at the same proposal.
    SELECT i.ctid AS input, max(a.revision) AS revision,
           array_agg(a.id) FILTER (WHERE a.status = 'active' AND own) AS active_ids,
           array_agg(a.id) FILTER (WHERE NOT own) AS misfiled_ids,
           bool_or(a.status = 'active' AND a.zone = 'approved') AS approved,
           bool_or(a.status = 'retracted') AS turned_down,
           bool_and(a.zone = 'quarantine') FILTER (WHERE a.status = 'active') AS only_quarantined,
           -- A withdrawn row is superseded by nothing, and may be proposed again.
           bool_or(same AND own AND (a.status <> 'superseded' OR a.superseded_by IS NOT NULL)) AS seen,
           bool_or(same AND a.status = 'retracted') AS seen_and_decided
    FROM pg_temp.gate_input i
    JOIN governance.axis_assignment a USING (entity_code, node_ref)
    CROSS JOIN LATERAL (
        SELECT a.entity_collection = i.entity_collection AS own,
               (a.match_score, a.confidence, a.evidence, governance.undated(a.provenance)) IS NOT DISTINCT FROM
               (i.match_score, i.confidence, i.evidence, governance.undated(i.provenance)) AS same) compared
    -- || '' rules out the indexes on the axis: without statistics, one would be read from end to end.
    WHERE a.axis_code || '' = %(axis)s AND (own OR a.zone = 'quarantine' AND a.status = 'active')
    GROUP BY i.ctid
), checked AS (
    SELECT i.ctid AS input, i.line, i.entity_collection, i.entity_code, i.node_ref,
           CASE WHEN NOT governance.has_provenance(i.provenance) THEN 'no_provenance'
                WHEN b.id IS NULL THEN 'not_born'
                WHEN e.gone IS NOT NULL THEN 'entity_gone' END AS quarantine_reason,
           coalesce(i.fingerprint, e.fingerprint) AS fingerprint, nullif(left(e.title, %(title)s), '') AS entity_title
    FROM pg_temp.gate_input i
    JOIN pg_temp.gate_entity e USING (entity_collection, entity_code)
    LEFT JOIN public.birth_registry b ON b.entity_code = i.entity_code AND b.collection_name = i.entity_collection
    OFFSET 0  -- Prevents checking the provenance again for each use of `quarantine_reason`.
)
SELECT c.*, gen_random_uuid() AS new_id, coalesce(e.revision, 0) + 1 AS revision,
       CASE WHEN c.quarantine_reason IS NULL THEN e.active_ids || e.misfiled_ids ELSE e.active_ids END AS replaces,
       coalesce(e.turned_down, false) AS resubmitted, coalesce(e.approved, false) AS approved,
       NULL::integer AS conflicts_with,
       CASE WHEN e.approved OR e.seen_and_decided THEN 'unchanged'
            WHEN e.only_quarantined AND c.quarantine_reason IS NULL THEN 'superseded'
            -- Any earlier revision counts, so that replaying an old file changes nothing.
            WHEN e.seen THEN 'unchanged'
            WHEN c.quarantine_reason IS NOT NULL THEN 'quarantined'
            WHEN e.active_ids IS NOT NULL THEN 'superseded'
            ELSE 'added' END AS outcome
FROM checked c LEFT JOIN earlier e USING (input);

-- Of several lines for one entity and topic, the first of the latest version is taken. The others of that
-- version must say the same.
WITH repeated AS (
    SELECT entity_code, node_ref, entity_collection,
           (array_agg(ctid ORDER BY version DESC NULLS FIRST, line, ctid))[1] AS taken
    FROM pg_temp.gate_input
    WHERE (entity_code, node_ref) IN (
        SELECT entity_code, node_ref FROM pg_temp.gate_outcome GROUP BY 1, 2 HAVING count(*) > 1)
    GROUP BY 1, 2, 3
)
UPDATE pg_temp.gate_outcome o
SET outcome = 'unchanged',
    conflicts_with = (
        SELECT t.line FROM pg_temp.gate_input t, pg_temp.gate_input i
        WHERE t.ctid = r.taken AND i.ctid = o.input AND t.version IS NOT DISTINCT FROM i.version
          AND (t.match_score, t.confidence, t.evidence, governance.undated(t.provenance))
              IS DISTINCT FROM (i.match_score, i.confidence, i.evidence, governance.undated(i.provenance)))
FROM repeated r
WHERE (o.entity_code, o.node_ref, o.entity_collection) = (r.entity_code, r.node_ref, r.entity_collection)
  AND o.input <> r.taken;

ANALYZE pg_temp.gate_outcome (outcome);
