-- OFFSET 0 keeps a probe by key. On stale statistics a join would read every proposal for each topic.
SELECT t.code::text, t.name::text, t.name_en::text, t.status::text
FROM public.taxonomy t
JOIN public.taxonomy_facets f ON f.id = t.facet_id
JOIN public.axis_registry x ON x.vocabulary_source = 'taxonomy:' || f.code
WHERE x.axis_code = %(axis)s AND t.status IN ('active', 'candidate', 'provisional')
  AND (t.status = 'active' OR NOT EXISTS (SELECT FROM governance.topics_proposedtopic p WHERE p.code = t.code OFFSET 0))
UNION ALL
SELECT code, name, name_en, state FROM governance.topics_proposedtopic
WHERE axis_code = %(axis)s AND state IN ('candidate', 'provisional')
