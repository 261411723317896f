-- One row for each entity and topic, however many tags and pilot rows say so.
SET LOCAL client_min_messages = warning;
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;
-- Just after a big import the statistics know of few rows, and a nested loop would take quadratic time.
SET LOCAL enable_nestloop = off;
DROP TABLE IF EXISTS pg_temp.fold_keys, pg_temp.fold_pairs;

CREATE TEMPORARY TABLE fold_keys ON COMMIT DROP AS
SELECT * FROM jsonb_to_recordset(%(keys)s::jsonb) k (origin text, tag_key text, node_ref text, lineage text[], fate text);
ANALYZE pg_temp.fold_keys;

CREATE TEMPORARY TABLE fold_pairs ON COMMIT DROP AS
WITH pairs AS (
    SELECT s.entity_code, k.node_ref, s.entity_collection, k.fate,
           max(s.confidence) FILTER (WHERE s.confidence BETWEEN 0 AND 1) AS confidence,
           greatest(count(*) FILTER (WHERE s.origin = 'iu_metadata_tag'),
                    count(*) FILTER (WHERE s.origin <> 'iu_metadata_tag')) AS tags,
           (array_agg(json_build_object('table', s.origin, 'id', s.id, 'tag', s.tag_key, 'method', s.method,
                                        'confidence', s.confidence) ORDER BY s.origin, s.id))[:10] AS origins
    FROM ({sources}) s JOIN pg_temp.fold_keys k USING (origin, tag_key)
    GROUP BY 1, 2, 3, 4
), taken AS (
    -- A tag never replaces a proposal or reopens a decision, also under a topic that was since merged.
    -- A row that waits in quarantine is left to the gate, which knows whether its entity is born by now.
    SELECT DISTINCT a.entity_code, k.node_ref
    FROM (SELECT DISTINCT node_ref, unnest(lineage) AS former FROM pg_temp.fold_keys WHERE fate = 'ready') k
    JOIN governance.axis_assignment a ON a.node_ref = k.former
    WHERE a.axis_code = %(axis)s AND (a.zone <> 'quarantine' OR a.status = 'retracted')
)
SELECT p.entity_collection, p.entity_code, p.node_ref, p.confidence, p.tags, p.origins,
       CASE WHEN taken.node_ref IS NOT NULL THEN 'unchanged'
            WHEN greatest(length(p.entity_code), length(p.entity_collection)) > %(longest)s THEN 'left_out'
            ELSE p.fate END AS fate
FROM pairs p LEFT JOIN taken USING (entity_code, node_ref);
SET LOCAL enable_nestloop TO DEFAULT;
