-- The topics of one facet that have every word, best first: the whole phrase as a code or name (1), as a synonym (2),
-- then the shortest names (3). Each step has one index that suits it, so the plans do not hang on statistics.

CREATE OR REPLACE FUNCTION governance.is_active_topic(topic integer) RETURNS boolean LANGUAGE plpgsql STABLE COST 1000 AS $$
BEGIN
    RETURN EXISTS (SELECT FROM public.taxonomy WHERE id = topic AND status = 'active');
END $$;

-- "+ 0" keeps the planner from reading the whole facet in name order. The first OFFSET 0 sorts before any status is
-- looked up, and the second keeps each row a probe by key.
CREATE OR REPLACE FUNCTION governance.topics_by_keys(wanted text[], facet integer, patterns text[], active boolean, most integer)
RETURNS SETOF governance.topic_words LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off AS $$
BEGIN
    RETURN QUERY
    SELECT w.* FROM unnest(ARRAY(
        SELECT id FROM (SELECT id FROM governance.topic_words
                        WHERE keys @> wanted AND facet_id + 0 = facet AND joined LIKE ALL (patterns)
                        ORDER BY name_length, code OFFSET 0) sorted
        WHERE NOT active OR governance.is_active_topic(id) LIMIT most)) found (id),
        LATERAL (SELECT * FROM governance.topic_words WHERE id = found.id OFFSET 0) w;
END $$;

CREATE OR REPLACE FUNCTION governance.search_topics(words text[], facet integer, active boolean, most integer)
RETURNS TABLE (id integer, closeness integer, name_length integer, code text)
LANGUAGE plpgsql STABLE ROWS 20 SET enable_seqscan = off SET jit = off AS $$
DECLARE
    -- A common word is soon met among this many of the shortest names. A rare one is quick to find by its letters.
    first_read constant integer := 600;
    phrase text := array_to_string(words, ' ');
    patterns text[] := ARRAY(SELECT '%' || regexp_replace(word, '[\\%_]', '\\\&', 'g') || '%' FROM unnest(words) word);
    shortest governance.topic_words[];
BEGIN
    shortest := ARRAY(
        SELECT head.w FROM (SELECT w, w.id, w.joined FROM governance.topic_words w WHERE w.facet_id = facet
                            ORDER BY w.name_length, w.code LIMIT first_read) head
        WHERE head.joined LIKE ALL (patterns) AND (NOT active OR governance.is_active_topic(head.id)) LIMIT most);
    IF cardinality(shortest) < most AND (SELECT t.topics FROM governance.topic_totals t WHERE t.facet_id = facet) > first_read THEN
        shortest := ARRAY(SELECT w FROM governance.topics_by_keys(
            coalesce(nullif(governance.topic_letter_pairs(words), '{}'), ARRAY['#' || facet]), facet, patterns, active, most) w);
    END IF;
    RETURN QUERY
    SELECT DISTINCT w.id, CASE WHEN phrase = ANY (w.terms[1:3]) THEN 1 WHEN phrase = ANY (w.terms) THEN 2 ELSE 3 END,
           w.name_length, w.code::text COLLATE "default"
    FROM (SELECT * FROM unnest(shortest)
          UNION ALL
          SELECT * FROM governance.topics_by_keys(ARRAY['=' || left(phrase, 200)], facet, patterns, active, most)) w;
END $$;
