-- The official and waiting topics of an axis that have every word of some probe.
SELECT DISTINCT t.code::text, t.name::text, t.name_en::text, t.status::text
FROM jsonb_array_elements(%(probes)s::jsonb) probe,
     governance.search_topics(ARRAY(SELECT jsonb_array_elements_text(probe)),
                              (SELECT id FROM public.taxonomy_facets WHERE code = %(facet)s), false, %(most)s) found,
     -- OFFSET 0 keeps this a probe by key.
     LATERAL (SELECT * FROM public.taxonomy WHERE id = found.id OFFSET 0) t
WHERE t.status IN ('active', 'candidate', 'provisional')
