-- OFFSET 0 keeps the planner from folding the names again for each word, and once more to sort.
SELECT t.*
FROM public.taxonomy t
JOIN public.taxonomy_facets f ON f.id = t.facet_id
CROSS JOIN LATERAL (SELECT ARRAY[governance.fold(t.code), governance.fold(t.name), governance.fold(t.name_en)] AS names
                    OFFSET 0) folded
WHERE (%(facet)s::text IS NULL OR f.code = %(facet)s) AND (NOT %(active)s OR t.status = 'active')
  AND NOT EXISTS (SELECT FROM unnest(%(words)s::text[]) word WHERE strpos(array_to_string(names, ' '), word) = 0)
ORDER BY (%(phrase)s = ANY (names)) IS TRUE DESC, length(t.name), t.code
LIMIT %(limit)s
