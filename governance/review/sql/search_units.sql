-- An exact address wins, and spares the scan of titles. OFFSET 0 prevents folding each title again for every word.
WITH exact AS (SELECT id FROM public.information_unit WHERE canonical_address = %(text)s),
worded AS (
    SELECT id
    FROM (SELECT id, governance.fold(concat_ws(' ', identity_profile ->> 'title', canonical_address, id)) AS words
          FROM public.information_unit WHERE NOT EXISTS (TABLE exact) OFFSET 0) units
    WHERE NOT EXISTS (SELECT FROM unnest(%(words)s::text[]) word WHERE strpos(words, word) = 0)
    LIMIT %(most)s
)
SELECT code
FROM (TABLE exact UNION ALL TABLE worded) found
-- A unit is born under its id, or under its address where the host names that column.
CROSS JOIN LATERAL (VALUES ('information_unit::' || id),
                           ((SELECT canonical_address FROM public.information_unit u WHERE u.id = found.id))) codes (code)
WHERE EXISTS (SELECT FROM governance.axis_assignment a WHERE a.entity_code = code)
   OR (SELECT count(*) FROM worded) >= %(most)s
