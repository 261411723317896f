SELECT t.code::text, t.name::text, t.name_en::text, t.status::text
FROM public.taxonomy t
JOIN public.taxonomy_facets f ON f.id = t.facet_id
JOIN public.axis_registry x ON x.vocabulary_source = 'taxonomy:' || f.code
WHERE x.axis_code = %(axis)s AND t.status IN ('active', 'candidate', 'provisional')
  AND NOT EXISTS (SELECT FROM governance.topics_proposedtopic p WHERE p.code = t.code AND t.status <> 'active')
UNION ALL
SELECT code, name, name_en, state FROM governance.topics_proposedtopic
WHERE axis_code = %(axis)s AND state IN ('candidate', 'provisional')
