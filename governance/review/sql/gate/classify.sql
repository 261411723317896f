CREATE TEMPORARY TABLE gate_outcome ON COMMIT DROP AS
WITH earlier AS (
    -- A row in quarantine under the wrong collection is an earlier try at the same proposal.
    SELECT i.ctid AS input, max(a.revision) AS revision,
           array_agg(a.id) FILTER (WHERE a.status = 'active' AND same_key) AS active_ids,
           array_agg(a.id) FILTER (WHERE NOT same_key) AS misfiled_ids,
           bool_or(a.status = 'active' AND a.zone = 'approved') AS approved,
           bool_or(a.status = 'active' AND a.zone = 'candidate') AS waiting,
           bool_or(a.status = 'active' AND same_key AND NOT same_proposer) AS held_by_another,
           bool_or(a.status = 'retracted') AS turned_down,
           array_agg(coalesce(a.decided_fingerprint, a.fingerprint))
               FILTER (WHERE a.status = 'retracted' AND a.zone <> 'quarantine') AS rejected_texts,
           bool_and(a.zone = 'quarantine') FILTER (WHERE a.status = 'active') AS only_quarantined,
           -- A withdrawn row is superseded by nothing, and may be proposed again.
           bool_or(same AND same_key AND (a.status <> 'superseded' OR a.superseded_by IS NOT NULL)) AS seen,
           bool_or(same AND a.status = 'retracted') AS seen_and_decided
    FROM pg_temp.gate_input i
    JOIN governance.axis_assignment a USING (entity_code, node_ref)
    CROSS JOIN LATERAL (
        SELECT a.entity_collection = i.entity_collection AS same_key,
               -- Provenance counts only where it supplies what was missing.
               (a.match_score, a.confidence, a.evidence) IS NOT DISTINCT FROM (i.match_score, i.confidence, i.evidence)
                   AND coalesce(a.fingerprint = i.fingerprint, true)
                   AND (a.quarantine_reason IS DISTINCT FROM 'no_provenance'
                        OR NOT governance.has_provenance(i.provenance)) AS same,
               -- A file can name any proposer, so a person's own proposal is theirs alone to change.
               (a.created_by = i.created_by OR governance.name_key(a.created_by) = governance.name_key(i.created_by))
                   AND (a.submitted_by_id IS NOT DISTINCT FROM %(user)s::integer
                        OR NOT (%(shares_name)s OR a.assigned_by = 'human' AND a.submitted_by_id IS NOT NULL))
                   AS same_proposer) compared
    -- || '' rules out the indexes on the axis: without statistics, one would be read from end to end.
    WHERE a.axis_code || '' = %(axis)s AND (same_key OR a.zone = 'quarantine' AND a.status = 'active')
    GROUP BY i.ctid
), checked AS (
    SELECT i.ctid AS input, i.line, i.entity_collection, i.entity_code, i.node_ref,
           CASE WHEN NOT governance.has_provenance(i.provenance) THEN 'no_provenance'
                WHEN b.id IS NULL THEN 'not_born'
                WHEN e.gone IS NOT NULL THEN 'entity_gone' END AS quarantine_reason,
           coalesce(i.fingerprint, e.fingerprint) AS fingerprint, nullif(left(e.title, %(title)s), '') AS entity_title,
           e.fingerprint AS text_now,
           -- A person who proposes a rejected topic again means it, whatever the rule says of machines.
           %(waits_for_text)s AND NOT (%(by_person)s AND i.assigned_by = 'human') AS waits_for_text,
           s.id IS NOT NULL AND (s.match_score, s.confidence, s.evidence)
               IS NOT DISTINCT FROM (i.match_score, i.confidence, i.evidence) AS known_support
    FROM pg_temp.gate_input i
    JOIN pg_temp.gate_entity e USING (entity_collection, entity_code)
    LEFT JOIN public.birth_registry b ON b.entity_code = i.entity_code AND b.collection_name = i.entity_collection
    LEFT JOIN governance.review_support s
        ON (s.entity_code, s.node_ref, s.created_by) = (i.entity_code, i.node_ref, i.created_by) AND s.axis_code = %(axis)s
    OFFSET 0  -- Prevents checking the provenance again for each use of `quarantine_reason`.
)
SELECT c.*, gen_random_uuid() AS new_id, coalesce(e.revision, 0) + 1 AS revision,
       CASE WHEN c.quarantine_reason IS NULL THEN e.active_ids || e.misfiled_ids ELSE e.active_ids END AS replaces,
       coalesce(e.turned_down, false) AS resubmitted, coalesce(e.approved, false) AS approved,
       coalesce(e.waiting AND e.held_by_another, false) AS supports,
       NULL::integer AS conflicts_with,
       CASE WHEN e.approved THEN 'unchanged'
            WHEN e.held_by_another AND (e.waiting OR c.quarantine_reason IS NOT NULL) THEN 'unchanged'
            WHEN c.waits_for_text AND e.rejected_texts IS NOT NULL AND NOT e.waiting THEN CASE
                -- An unknown text, then or now, makes the comparison NULL: it is never taken for a changed one.
                WHEN (c.text_now <> ALL (e.rejected_texts) AND c.fingerprint <> ALL (e.rejected_texts)) IS NOT TRUE
                     OR c.quarantine_reason IS NOT NULL THEN 'unchanged'
                WHEN e.active_ids IS NOT NULL THEN 'superseded'
                ELSE 'added' END
            WHEN e.seen_and_decided OR c.known_support AND e.turned_down AND NOT e.waiting THEN 'unchanged'
            WHEN e.only_quarantined AND c.quarantine_reason IS NULL THEN 'superseded'
            -- Any earlier revision counts, so that replaying an old file changes nothing.
            WHEN e.seen THEN 'unchanged'
            WHEN c.quarantine_reason IS NOT NULL THEN 'quarantined'
            WHEN e.active_ids IS NOT NULL THEN 'superseded'
            ELSE 'added' END AS outcome
FROM checked c LEFT JOIN earlier e USING (input);

-- Several lines for one entity and topic. Only those of the latest version count. Each proposer's must agree, and
-- their first is taken. Of the proposers, the first with a sound line writes the row, and the others support it.
WITH repeated AS (
    SELECT o.input, o.entity_code, o.node_ref, o.entity_collection, o.outcome, o.quarantine_reason, i.line,
           rank() OVER (PARTITION BY o.entity_code, o.node_ref, o.entity_collection
                        ORDER BY i.version DESC NULLS FIRST) = 1 AS is_latest,
           first_value(i.ctid) OVER (PARTITION BY o.entity_code, o.node_ref, o.entity_collection,
                                                  governance.name_key(i.created_by)
                                     ORDER BY i.version DESC NULLS FIRST, i.line, i.ctid) AS taken
    FROM pg_temp.gate_outcome o JOIN pg_temp.gate_input i ON i.ctid = o.input
    WHERE (o.entity_code, o.node_ref) IN (
        SELECT entity_code, node_ref FROM pg_temp.gate_outcome GROUP BY 1, 2 HAVING count(*) > 1)
), placed AS (
    SELECT input, taken, is_latest, is_latest AND input = taken AS counts,
           row_number() OVER (PARTITION BY entity_code, node_ref, entity_collection
                              ORDER BY NOT (is_latest AND input = taken), outcome = 'unchanged',
                                       quarantine_reason IS NOT NULL, line, input) = 1 AS writes
    FROM repeated
)
UPDATE pg_temp.gate_outcome o
SET outcome = 'unchanged',
    supports = p.counts AND (o.supports OR o.outcome <> 'unchanged'),
    conflicts_with = (
        SELECT t.line FROM pg_temp.gate_input t, pg_temp.gate_input i
        WHERE t.ctid = p.taken AND i.ctid = o.input AND p.is_latest
          AND (t.match_score, t.confidence, t.evidence) IS DISTINCT FROM (i.match_score, i.confidence, i.evidence))
FROM placed p
WHERE o.input = p.input AND NOT p.writes;

ANALYZE pg_temp.gate_outcome (outcome, supports);
