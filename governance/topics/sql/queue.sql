-- Topics that wait: those proposed here, and candidate rows that other programs inserted.
-- Each OFFSET 0 keeps a probe by key. On stale statistics a join would read a whole table for each topic.
WITH waiting AS (
    SELECT p.code, p.axis_code, p.name, p.name_en, p.parent_code, p.description, p.state, p.deferred, p.by_human,
           p.proposer, p.proposer_id, p.motion_id, p.extras::json
    FROM governance.topics_proposedtopic p
    WHERE p.state IN ('candidate', 'provisional') AND p.code = coalesce(%(code)s, p.code)
      AND NOT EXISTS (SELECT FROM public.taxonomy t WHERE t.code = p.code AND t.status <> ALL (%(unofficial)s) OFFSET 0)
    UNION ALL
    (SELECT DISTINCT ON (t.code) t.code, x.axis_code, t.name, t.name_en, (SELECT code FROM public.taxonomy WHERE id = t.parent_id),
            t.description, t.status, false,
            false, %(host)s, NULL::integer, NULL::integer, '{}'::json
     FROM governance.topic_place listed
     CROSS JOIN LATERAL (SELECT * FROM public.taxonomy WHERE id = listed.id OFFSET 0) t
     JOIN public.taxonomy_facets f ON f.id = t.facet_id
     JOIN public.axis_registry x ON x.vocabulary_source = 'taxonomy:' || f.code
     WHERE listed.status IN ('candidate', 'provisional') AND listed.code = coalesce(%(code)s, listed.code)
       AND t.status IN ('candidate', 'provisional')
       AND NOT EXISTS (SELECT FROM governance.topics_proposedtopic p WHERE p.code = t.code OFFSET 0)
     ORDER BY t.code, x.axis_kind DESC, x.axis_code)
), weighed AS (
    -- An entity has at most one active assignment to a topic, so the tally counts entities too.
    SELECT w.*, coalesce(t.candidates, 0)::bigint AS candidates, coalesce(b.tags, 0) AS tags,
           (coalesce(t.entities, 0) + coalesce(b.entities, 0))::bigint AS entities
    FROM waiting w
    LEFT JOIN (SELECT node_ref, sum(n) AS entities, sum(n) FILTER (WHERE zone = 'candidate') AS candidates
               FROM governance.assignment_tally GROUP BY 1) t ON t.node_ref = w.code
    LEFT JOIN governance.topics_backing b USING (code)
    WHERE w.axis_code = coalesce(%(axis)s, w.axis_code) AND w.code = coalesce(%(code)s, w.code)
      AND w.deferred = coalesce(%(deferred)s, w.deferred)
      AND (%(text)s = '' OR strpos(governance.fold(concat_ws(' ', w.code, w.name, w.name_en)), %(text)s) > 0)
), counted AS (
    SELECT *, count(*) OVER () AS total FROM weighed
)
SELECT * FROM counted
WHERE coalesce((NOT by_human, -entities, code) > (SELECT NOT by_human, -entities, code FROM weighed
                                                  WHERE code = %(after)s), true)
ORDER BY NOT by_human, -entities, code
LIMIT %(limit)s
