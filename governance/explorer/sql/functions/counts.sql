-- Label counts whose cost does not grow with the labels.

-- Whether one topic's labels can be found without reading a big table.
CREATE OR REPLACE FUNCTION governance.explorer_can_count() RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM pg_index i JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[0]
               WHERE i.indrelid = 'public.entity_labels'::regclass AND a.attname = 'label_code'
                 AND i.indisvalid AND i.indpred IS NULL) THEN
        RETURN true;
    END IF;
    RETURN NOT EXISTS (SELECT FROM public.entity_labels OFFSET (SELECT count_bound FROM governance.explorer_settings));
END $$;

-- Where a few topics hold most labels, the planner expects a table scan to meet its LIMIT early. For a rare
-- topic that scan would read every row, and a bitmap is built whole, so both are turned off.
CREATE OR REPLACE FUNCTION governance.explorer_label_counts(codes text[])
RETURNS TABLE (code text, count_value bigint, count_basis text)
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
    bound integer := (SELECT count_bound FROM governance.explorer_settings);
    estimates jsonb;
BEGIN
    IF NOT governance.explorer_can_count() THEN
        RETURN;
    END IF;
    SELECT jsonb_object_agg(common.code, round(common.share * c.reltuples)) INTO estimates
    FROM pg_stats s, pg_class c, unnest(s.most_common_vals::text::text[], s.most_common_freqs) common (code, share)
    WHERE (s.schemaname, s.tablename, s.attname) = ('public', 'entity_labels', 'label_code')
      AND c.oid = 'public.entity_labels'::regclass;
    RETURN QUERY
    SELECT wanted, CASE WHEN seen <= bound THEN seen ELSE greatest(bound, estimate) END,
           CASE WHEN seen <= bound THEN 'EXACT' WHEN estimate > bound THEN 'ESTIMATED' ELSE 'AT_LEAST' END
    FROM unnest(codes) wanted,
         LATERAL (SELECT (estimates -> wanted)::bigint) e (estimate),
         LATERAL (SELECT count(*) FROM (SELECT FROM public.entity_labels l WHERE l.label_code = wanted
                                        LIMIT bound + 1) some_labels) n (seen);
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_labelled(code text, most integer) RETURNS text[]
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
BEGIN
    RETURN ARRAY(SELECT entity_code::text FROM public.entity_labels WHERE label_code = code LIMIT most);
END $$;
