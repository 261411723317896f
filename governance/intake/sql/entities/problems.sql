SELECT *, count(*) OVER () AS total
FROM (
    SELECT i.line, 'entity_code' AS field, b.collection_name::text AS value, 'taken' AS problem
    FROM pg_temp.entity_input i
    JOIN public.birth_registry b ON b.entity_code = i.code
    WHERE b.collection_name <> i.collection OR NOT EXISTS (SELECT FROM public.entities e WHERE e.code = i.code)
    UNION ALL
    -- A topic or axis that is still a candidate has no birth, but will need its code for one.
    SELECT i.line, 'entity_code', held.collection, 'taken'
    FROM pg_temp.entity_input i
    JOIN (SELECT code::text, 'taxonomy' AS collection FROM public.taxonomy
          UNION ALL SELECT axis_code, 'axis_registry' FROM public.axis_registry) held USING (code)
    WHERE NOT EXISTS (SELECT FROM public.birth_registry b WHERE b.entity_code = i.code)
    UNION ALL
    SELECT line, 'entity_collection', collection, 'reserved' FROM pg_temp.entity_input
    WHERE collection = ANY (%(reserved)s)
    UNION ALL
    SELECT line, 'entity_code', first_line::text, 'conflict'
    FROM (SELECT line, first_value(line) OVER same AS first_line,
                 (collection, title, body) IS DISTINCT FROM
                 (first_value(collection) OVER same, first_value(title) OVER same, first_value(body) OVER same) AS differs
          FROM pg_temp.entity_input
          WHERE code IN (SELECT code FROM pg_temp.entity_input GROUP BY code HAVING count(*) > 1)
          WINDOW same AS (PARTITION BY code ORDER BY line)) repeated
    WHERE differs
) problems
ORDER BY line, field
LIMIT %(most)s
