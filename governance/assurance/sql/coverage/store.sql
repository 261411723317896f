DELETE FROM governance.coverage_block;
DELETE FROM governance.assurance_coverageverdict;

-- One statement, so one snapshot. Entities are never crossed with axes: what is not held is uncovered.
WITH axes AS (
    SELECT * FROM governance.axis_rules WHERE axis_code = ANY (%(axes)s::text[])
), entities AS MATERIALIZED (
    SELECT id, entity_code, collection_name AS collection, coalesce(composition_level, '') AS level,
           (row_number() OVER (PARTITION BY collection_name COLLATE "C", coalesce(composition_level, '') COLLATE "C"
                               ORDER BY id) - 1) / %(block_size)s AS block
    FROM public.birth_registry
), claims AS (
    SELECT x.axis_code, l.entity_code::text, NULL AS collection, true AS official
    FROM public.entity_labels l
    JOIN public.taxonomy t ON t.code = l.label_code
    JOIN public.taxonomy_facets f ON f.id = t.facet_id
    JOIN axes x ON x.facet_code = f.code AND x.axis_kind <> 'uncertain'
    UNION ALL
    SELECT axis_code, a.entity_code, a.entity_collection, a.zone = 'approved'
    FROM governance.axis_assignment a JOIN axes x USING (axis_code)
    WHERE x.axis_kind = 'uncertain' AND a.status = 'active' AND a.zone <> 'quarantine'
), held AS (
    SELECT c.axis_code, e.collection, e.level, e.block, e.id, bool_or(c.official) AS official
    FROM claims c JOIN entities e ON e.entity_code = c.entity_code AND e.collection = coalesce(c.collection, e.collection)
    GROUP BY e.id, c.axis_code, e.collection, e.level, e.block
)
INSERT INTO governance.coverage_block
    (axis_code, collection, composition_level, cover, block, size, checksum, birth_ids, last_id)
SELECT '', collection, level, 'all', block, count(*), sum(hashint8(id)), array_agg(id), max(id)
FROM entities GROUP BY collection, level, block
UNION ALL
SELECT axis_code, collection, level, CASE WHEN official THEN 'covered' ELSE 'candidate_only' END, block,
       count(*), sum(hashint8(id)), array_agg(id), NULL
FROM held GROUP BY axis_code, collection, level, official, block;

WITH sums AS (
    SELECT axis_code, collection, composition_level, sum(size) AS size,
           sum(size) FILTER (WHERE cover = 'covered') AS covered,
           sum(size) FILTER (WHERE cover = 'candidate_only') AS candidate_only,
           md5(string_agg(concat_ws(':', cover, size, checksum), ',' ORDER BY cover, block)) AS fingerprint
    FROM governance.coverage_block GROUP BY 1, 2, 3
)
INSERT INTO governance.assurance_coverageverdict
    (axis_code, collection, composition_level, requirement, covered, candidate_only, uncovered, snapshot,
     ruleset_hash, scanned_at, ruleset)
SELECT x.axis_code, whole.collection, whole.composition_level,
       coalesce(x.requirements::jsonb ->> whole.composition_level, 'unstated'),
       coalesce(held.covered, 0), coalesce(held.candidate_only, 0), whole.size - coalesce(held.size, 0),
       md5(concat(whole.fingerprint, held.fingerprint)), x.ruleset_hash, %(now)s, rules.ruleset
FROM unnest(%(axes)s::text[], %(hashes)s::text[], %(requirements)s::text[]) x (axis_code, ruleset_hash, requirements)
CROSS JOIN governance.coverage_ruleset(x.axis_code) rules (ruleset)
JOIN sums whole ON whole.axis_code = ''
LEFT JOIN sums held ON (held.axis_code, held.collection, held.composition_level)
                       = (x.axis_code, whole.collection, whole.composition_level)
ORDER BY 1, 2, 3;
