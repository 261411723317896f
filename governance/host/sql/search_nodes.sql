-- OFFSET 0 keeps each topic a probe by key. On stale statistics a join would read the whole taxonomy.
SELECT t.*, CASE WHEN closeness = 2 THEN (SELECT terms::json FROM governance.host_topicdetail WHERE code = t.code::text) END AS terms
FROM (SELECT found.* FROM public.taxonomy_facets f,
                          governance.search_topics(%(words)s::text[], f.id, %(active)s, %(limit)s) found
      WHERE f.code = coalesce(%(facet)s, f.code)
      ORDER BY closeness, name_length, found.code COLLATE "C" LIMIT %(limit)s) best,
     LATERAL (SELECT * FROM public.taxonomy WHERE id = best.id OFFSET 0) t
ORDER BY closeness, name_length, best.code COLLATE "C"
