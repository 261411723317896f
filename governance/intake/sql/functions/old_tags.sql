-- PL/pgSQL finds the table when it runs. So the table may be missing, and nothing of ours depends on it:
-- the host can alter or drop it.
CREATE OR REPLACE FUNCTION governance.old_tags(entity text DEFAULT NULL)
RETURNS TABLE (id text, entity_code text, tag_key text, confidence numeric, source text)
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF to_regclass('public.iu_metadata_tag') IS NULL THEN
        RETURN;
    END IF;
    -- The quoted literal takes the type of the host's column, so an index on it can serve.
    IF entity IS NOT NULL AND NOT pg_input_is_valid(
        split_part(entity, '::', 2),
        (SELECT format_type(atttypid, NULL) FROM pg_attribute
         WHERE attrelid = to_regclass('public.iu_metadata_tag') AND attname = 'iu_id')) THEN
        RETURN;
    END IF;
    RETURN QUERY EXECUTE format(
        'SELECT DISTINCT ON (iu_id, tag_key) id::text, ''information_unit::'' || iu_id, tag_key::text,'
        '       confidence::numeric, enrichment_source::text'
        ' FROM public.iu_metadata_tag WHERE %s ORDER BY iu_id, tag_key, confidence DESC NULLS LAST, id',
        CASE WHEN entity IS NULL THEN 'true'
             ELSE format('iu_id = %L AND ''information_unit::'' || iu_id = %L', split_part(entity, '::', 2), entity) END);
END $$;

-- Each chosen topic, and those that it has since been merged into.
CREATE OR REPLACE FUNCTION governance.folded_topics() RETURNS TABLE (axis_code text, tag_key text, node_ref text)
LANGUAGE sql STABLE AS $$
    WITH RECURSIVE lineage AS (
        SELECT f.axis_code, f.tag_key, f.node_ref FROM governance.folded_tag f WHERE f.origin = 'iu_metadata_tag'
        UNION
        SELECT l.axis_code, l.tag_key, t.replaced_by::text
        FROM lineage l JOIN public.taxonomy t ON t.code = l.node_ref WHERE t.replaced_by IS NOT NULL)
    SELECT * FROM lineage
$$;

-- Active assignments, and the tags that no assignment has taken over. A tag whose assignment was rejected
-- does not come back.
CREATE OR REPLACE FUNCTION governance.assignments_and_tags_of(entity text)
RETURNS TABLE (origin text, id text, entity_collection text, entity_code text, axis_code text, node_ref text,
               tag_key text, zone text, confidence numeric, created_by text)
LANGUAGE sql STABLE AS $$
    SELECT 'axis_assignment', a.id::text, a.entity_collection, a.entity_code, a.axis_code, a.node_ref, NULL::text,
           a.zone, a.confidence::numeric, a.created_by
    FROM governance.axis_assignment a
    WHERE a.status = 'active' AND (entity IS NULL OR a.entity_code = entity)
    UNION ALL
    SELECT 'iu_metadata_tag', t.id, 'information_unit', t.entity_code, NULL, NULL, t.tag_key,
           'tag', t.confidence, t.source
    FROM governance.old_tags(entity) t
    WHERE NOT EXISTS (SELECT FROM governance.folded_topics() f
                      JOIN governance.axis_assignment a USING (axis_code, node_ref)
                      WHERE f.tag_key = t.tag_key AND a.entity_code = t.entity_code)
      AND NOT EXISTS (SELECT FROM governance.axis_assignment a
                      WHERE a.entity_code = t.entity_code
                        AND a.node_ref = substr(t.tag_key, strpos(t.tag_key, ':') + 1))
$$;

CREATE OR REPLACE VIEW governance.assignments_and_tags AS SELECT * FROM governance.assignments_and_tags_of(NULL);
