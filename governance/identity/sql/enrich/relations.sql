-- Reads every relation once for the whole run: a host need not have indexed their ends.
WITH ends AS (
    SELECT DISTINCT side.code, side.other, side.hook
    FROM ({relations}) r
    CROSS JOIN LATERAL (VALUES
        (source, target, 'next'),
        (source, target, CASE WHEN type IN ('contains', 'belongs_to', 'used_by') THEN type
                              WHEN type IN ('depends_on', 'uses') THEN 'depends_on' END),
        (target, source, CASE type WHEN 'contains' THEN 'belongs_to' WHEN 'belongs_to' THEN 'contains'
                                   WHEN 'used_by' THEN 'depends_on' WHEN 'depends_on' THEN 'used_by'
                                   WHEN 'uses' THEN 'used_by' END)) side (code, other, hook)
    WHERE side.hook IS NOT NULL
), hooks AS (
    SELECT code, hook, count(*) AS total, to_jsonb((array_agg(other ORDER BY other))[:%(most)s]) AS refs
    FROM ends GROUP BY code, hook
), snapshots AS (
    SELECT code, jsonb_object_agg(
        CASE hook WHEN 'belongs_to' THEN 'belongs_to_ref' WHEN 'contains' THEN 'contains_summary'
                  WHEN 'next' THEN 'transitive_seed' ELSE hook || '_refs' END,
        CASE hook WHEN 'contains' THEN jsonb_build_object('count', total, 'refs', refs) ELSE refs END) AS relations
    FROM hooks GROUP BY code
)
UPDATE governance.enrichment_worklist w SET relations = s.relations
FROM snapshots s JOIN public.birth_registry b ON b.entity_code = s.code
WHERE w.birth_id = b.id
