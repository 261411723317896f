-- NULL where more rows than the bound would have to be read.
SELECT CASE WHEN count(*) <= %(bound)s THEN count(DISTINCT entity_code) END FROM (
    SELECT entity_code FROM governance.axis_assignment WHERE axis_code = ANY (%(axes)s) AND status = 'active'
    UNION ALL
    SELECT l.entity_code FROM public.taxonomy t
    JOIN public.taxonomy_facets f ON f.id = t.facet_id
    -- OFFSET 0 keeps this an index probe for each topic. A join could scan every label before it meets the limit.
    CROSS JOIN LATERAL (SELECT entity_code FROM public.entity_labels WHERE label_code = t.code OFFSET 0) l
    WHERE f.code = ANY (%(facets)s)
    LIMIT %(bound)s + 1
) held
