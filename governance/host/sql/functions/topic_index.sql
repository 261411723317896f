-- Keeps topic_place, topic_words and topic_totals in step with the host's taxonomy, on which there can be no trigger.

CREATE OR REPLACE FUNCTION governance.topic_letter_pairs(terms text[]) RETURNS text[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT substr(word, start, 2)
                 FROM (SELECT DISTINCT string_to_table(array_to_string(terms, ' '), ' ')) words (word),
                      generate_series(1, length(word) - 1) start);
END $$;

-- Changes whenever a row of the taxonomy or of its details does. It reads both tables whole.
CREATE OR REPLACE FUNCTION governance.topic_row_versions() RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN concat_ws(' ', (SELECT sum(hashtidextended(ctid, xmin::text::bigint)) FROM public.taxonomy),
                     (SELECT sum(hashtidextended(ctid, xmin::text::bigint)) FROM governance.host_topicdetail));
END $$;

-- Changes at once after the console's writes and anyone's inserts, and within seconds after any other write, when
-- the server publishes its counts. NULL where the rows are few enough to read instead, or nothing is counted.
CREATE OR REPLACE FUNCTION governance.topic_counters() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    topics regclass := 'public.taxonomy';
BEGIN
    IF pg_relation_size(topics) < 1024 * 1024 OR NOT current_setting('track_counts')::boolean THEN
        RETURN NULL;
    END IF;
    RETURN concat_ws(' ', pg_relation_filenode(topics), pg_stat_get_tuples_inserted(topics),
                     pg_stat_get_tuples_updated(topics), pg_stat_get_tuples_deleted(topics),
                     (SELECT max(id) FROM public.taxonomy), (SELECT max(history_id) FROM governance.audit_historicalnode),
                     (SELECT max(history_id) FROM governance.audit_historicaltopicdetail));
END $$;

-- Writes at most `most` rows of each table, and gives how many the fuller one took.
-- Just after a big import the statistics know of few rows, and a nested loop would take quadratic time.
CREATE OR REPLACE FUNCTION governance.copy_changed_topics(most integer, seed bigint) RETURNS integer LANGUAGE plpgsql
SET enable_nestloop = off SET jit = off SET work_mem = '64MB' AS $$
DECLARE
    places integer;
    words integer;
BEGIN
    DELETE FROM governance.topic_place p WHERE NOT EXISTS (SELECT FROM public.taxonomy t WHERE t.id = p.id);
    DELETE FROM governance.topic_words w WHERE NOT EXISTS (SELECT FROM public.taxonomy t WHERE t.id = w.id);

    WITH below AS (
        SELECT facet_id, parent_id, count(*) AS children, count(*) FILTER (WHERE status = 'active') AS active,
               count(*) FILTER (WHERE status = 'deprecated') AS deprecated
        FROM public.taxonomy WHERE parent_id <> id GROUP BY 1, 2
    ), wanted AS (
        SELECT t.id, t.code, t.facet_id, t.status, coalesce(p.id, 0) AS parent_id, p.status AS parent_status,
               coalesce(b.children, 0) AS children, coalesce(b.active, 0) AS active,
               coalesce(b.deprecated, 0) AS deprecated, t.name, t.name_en
        FROM public.taxonomy t
        LEFT JOIN public.taxonomy p ON (p.id, p.facet_id) = (t.parent_id, t.facet_id) AND p.id <> t.id
        LEFT JOIN below b ON (b.parent_id, b.facet_id) = (t.id, t.facet_id)
    ), changed AS MATERIALIZED (
        SELECT w.*, hashtextextended(w::text, seed) AS digest FROM wanted w LEFT JOIN governance.topic_place old USING (id)
        WHERE old.digest IS DISTINCT FROM hashtextextended(w::text, seed) LIMIT most
    )
    INSERT INTO governance.topic_place
    SELECT id, code, facet_id, status, parent_id, parent_status, children, active, deprecated,
           governance.sort_key(coalesce(name, code), false),
           governance.sort_key(coalesce(nullif(name_en, ''), name, code), true), digest
    FROM changed
    ON CONFLICT (id) DO UPDATE
    SET (code, facet_id, status, parent_id, parent_status, children, active_children, deprecated_children, sort_vi,
         sort_en, digest)
      = (excluded.code, excluded.facet_id, excluded.status, excluded.parent_id, excluded.parent_status, excluded.children,
         excluded.active_children, excluded.deprecated_children, excluded.sort_vi, excluded.sort_en, excluded.digest);
    GET DIAGNOSTICS places = ROW_COUNT;

    WITH wanted AS (
        SELECT t.id, t.code, t.facet_id, t.name, t.name_en, d.terms
        FROM public.taxonomy t LEFT JOIN governance.host_topicdetail d ON d.code = t.code::text AND d.terms <> '[]'
    ), changed AS MATERIALIZED (
        SELECT w.*, hashtextextended(w::text, seed) AS digest FROM wanted w LEFT JOIN governance.topic_words old USING (id)
        WHERE old.digest IS DISTINCT FROM hashtextextended(w::text, seed) LIMIT most
    ), folded AS MATERIALIZED (
        SELECT id, code, facet_id, coalesce(length(name), 0) AS name_length, digest,
               ARRAY[governance.fold(code), governance.fold(name), governance.fold(name_en)] || ARRAY(
                   SELECT governance.fold(term ->> 1) FROM jsonb_array_elements(terms) term
                   WHERE term ->> 0 IN ('prefLabel', 'altLabel', 'hiddenLabel')) AS terms
        FROM changed
    )
    INSERT INTO governance.topic_words
    SELECT id, code, facet_id, name_length, terms, array_to_string(terms, ' '),
           governance.topic_letter_pairs(terms) || ('#' || facet_id)
           || ARRAY(SELECT '=' || left(term, 200) FROM unnest(terms) term WHERE term <> ''), digest
    FROM folded
    ON CONFLICT (id) DO UPDATE
    SET (code, facet_id, name_length, terms, joined, keys, digest)
      = (excluded.code, excluded.facet_id, excluded.name_length, excluded.terms, excluded.joined, excluded.keys,
         excluded.digest);
    GET DIAGNOSTICS words = ROW_COUNT;
    RETURN greatest(places, words);
END $$;

CREATE OR REPLACE FUNCTION governance.count_topics() RETURNS void LANGUAGE plpgsql SET enable_nestloop = off SET jit = off AS $$
BEGIN
    DELETE FROM governance.topic_totals;
    INSERT INTO governance.topic_totals
    SELECT t.facet_id, count(*), count(*) FILTER (WHERE t.status = 'active'),
           count(*) FILTER (WHERE t.status IN ('candidate', 'provisional')),
           coalesce(sum(hashtextextended(
               (t.code, t.name, t.name_en, t.description, t.parent_id, t.status, t.replaced_by, d.uri, d.terms)::text, 0))
               FILTER (WHERE t.status IN ('active', 'deprecated')), 0)
    FROM public.taxonomy t LEFT JOIN governance.host_topicdetail d ON d.code = t.code::text
    GROUP BY t.facet_id;
END $$;

-- Gives 'fresh', 'behind' if it must be called again, or 'busy' if another session is at work and `exact` is false.
-- With `exact` it waits for that session, and does not trust the counters.
CREATE OR REPLACE FUNCTION governance.refresh_topic_index(exact boolean, most integer, lock_name text) RETURNS text
LANGUAGE plpgsql SET client_min_messages = error AS $$
DECLARE
    -- A new release may fold or sort in another way, and then every row is written again.
    seed bigint := (SELECT sum(xmin::text::bigint) FROM pg_proc WHERE oid IN (
        'governance.fold(text)'::regprocedure, 'governance.sort_key(text, boolean)'::regprocedure));
    counters text := seed || ' ' || governance.topic_counters();
    row_versions text;
    stored governance.topic_index_state;
    written integer;
BEGIN
    SELECT * INTO stored FROM governance.topic_index_state;
    IF (counters = stored.counters AND NOT exact) OR current_setting('transaction_read_only')::boolean THEN
        RETURN 'fresh';
    END IF;
    row_versions := seed || ' ' || governance.topic_row_versions();
    IF row_versions = stored.row_versions AND counters IS NOT DISTINCT FROM stored.counters THEN
        RETURN 'fresh';
    ELSIF exact THEN
        PERFORM pg_advisory_xact_lock(hashtext('governance'), hashtext(lock_name));
    ELSIF NOT pg_try_advisory_xact_lock(hashtext('governance'), hashtext(lock_name)) THEN
        RETURN CASE WHEN row_versions = stored.row_versions THEN 'fresh' ELSE 'busy' END;
    END IF;

    SELECT * INTO stored FROM governance.topic_index_state;
    IF row_versions IS DISTINCT FROM stored.row_versions THEN
        written := governance.copy_changed_topics(most, seed);
        IF written = most THEN
            DELETE FROM governance.topic_index_state;
            RETURN 'behind';
        END IF;
        PERFORM governance.count_topics();
        IF stored.id IS NULL OR written > 1000 THEN
            -- Only the tables' owner can. For another login this does nothing, and autovacuum follows.
            ANALYZE (SKIP_LOCKED) governance.topic_place (facet_id, parent_id, status), governance.topic_words (facet_id);
        END IF;
    END IF;
    INSERT INTO governance.topic_index_state VALUES (true, counters, row_versions)
    ON CONFLICT (id) DO UPDATE SET counters = excluded.counters, row_versions = excluded.row_versions;
    RETURN 'fresh';
END $$;
