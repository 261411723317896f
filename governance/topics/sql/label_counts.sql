-- The range and the order make the planner use the index. With "=" it expects to meet the bound early
-- in a sequential scan, and reads the whole table for a topic that has few labels.
SELECT code, (SELECT count(*) FROM (SELECT FROM public.entity_labels WHERE label_code BETWEEN code AND code
                                    ORDER BY label_code LIMIT %(most)s) counted) AS n
FROM unnest(%(codes)s::text[]) code
