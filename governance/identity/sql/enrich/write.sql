-- Nothing here depends on the time, so a row whose sources are unchanged is not written again.
WITH batch AS MATERIALIZED (
    -- The lock makes this read the newest profile, so that a key which the host adds meanwhile is kept.
    SELECT b.id, b.entity_code, b.collection_name, b.species_code, b.composition_level, w.*,
           nullif(btrim(b.owner), '') AS held, coalesce(w.address, b.canonical_address) AS mirrored,
           b.canonical_address AS held_address,
           b.jsonb_profile -> 'owner_resolution_trace' AS earlier,
           CASE WHEN jsonb_typeof(b.jsonb_profile) <> 'object' THEN jsonb_build_object('original', b.jsonb_profile)
                ELSE coalesce(b.jsonb_profile, '{}') END AS profile
    FROM governance.enrichment_worklist w JOIN public.birth_registry b ON b.id = w.birth_id
    WHERE w.birth_id BETWEEN %(first)s AND %(last)s AND b.id BETWEEN %(first)s AND %(last)s
      AND (%(refresh)s OR {pending} OR w.owner_origin IS NOT NULL)
    FOR NO KEY UPDATE OF b
), collections AS MATERIALIZED (
    SELECT jsonb_object_agg(collection_name, nullif(btrim(to_jsonb(r) ->> 'owner'), '')) AS owners,
           jsonb_object_agg(collection_name, to_jsonb(r) -> 'description_policy') AS policies
    FROM public.collection_registry r WHERE collection_name IS NOT NULL
), chained AS MATERIALIZED (
    SELECT batch.*, coalesce(owner, owners ->> collection_name, %(unknown)s) AS found,
           CASE WHEN owner IS NOT NULL THEN coalesce(owner_origin, 'row')
                WHEN owners ->> collection_name IS NOT NULL THEN 'collection'
                ELSE 'none' END AS step,
           -- An owner that another program wrote.
           CASE WHEN held IS DISTINCT FROM earlier ->> 'owner' OR earlier ->> 'source' = 'existing'
                THEN nullif(held, %(unknown)s) END AS theirs,
           coalesce(relations, '{}') || jsonb_strip_nulls(jsonb_build_object(
               'identity', jsonb_build_object('collection', collection_name, 'code', entity_code, 'title', title,
                                              'canonical_address', mirrored),
               'peers_classification', nullif(jsonb_strip_nulls(jsonb_build_object(
                   'species', species_code, 'composition_level', composition_level,
                   'labels', (SELECT jsonb_agg(label_code ORDER BY label_code) FROM public.entity_labels l
                              WHERE l.entity_code = batch.entity_code))), '{}'),
               'similar_seed_text', title,
               'description_policy_snapshot', policies -> collection_name)) AS snapshots
    FROM batch, collections
), resolved AS MATERIALIZED (
    SELECT id, CASE WHEN %(keep_addresses)s THEN held_address ELSE mirrored END AS mirrored, chosen.owner,
           -- Snapshots of an earlier run go, since their source may have. Every other key stays.
           (profile - ARRAY(SELECT jsonb_array_elements_text(earlier -> 'snapshots')
                            WHERE jsonb_typeof(earlier -> 'snapshots') = 'array'))
           || snapshots || jsonb_build_object('owner_resolution_trace', jsonb_strip_nulls(jsonb_build_object(
               'owner', chosen.owner,
               'source', CASE WHEN keep THEN 'existing' ELSE step END,
               'column', CASE WHEN NOT keep THEN owner_column END,
               'row', CASE WHEN source <> 'ready' THEN 'table_' || source WHEN row_found THEN 'found' ELSE 'missing' END,
               'replaced', coalesce(nullif(theirs, chosen.owner), earlier ->> 'replaced'),
               'snapshots', ARRAY(SELECT jsonb_object_keys(snapshots))))) AS profile
    FROM chained
    CROSS JOIN LATERAL (SELECT (theirs <> found AND (NOT %(refresh)s OR step = 'none')) IS TRUE AS keep) choice
    CROSS JOIN LATERAL (SELECT CASE WHEN keep THEN theirs ELSE found END AS owner) chosen
)
UPDATE public.birth_registry b SET owner = r.owner, canonical_address = r.mirrored, jsonb_profile = r.profile
FROM resolved r
WHERE b.id = r.id AND b.id BETWEEN %(first)s AND %(last)s
  AND (b.owner, b.canonical_address, b.jsonb_profile) IS DISTINCT FROM (r.owner, r.mirrored, r.profile)
RETURNING b.id, b.entity_code, b.owner, b.canonical_address
