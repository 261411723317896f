-- Reads a fixed stretch of the index from where the topic starts. With "=", the planner expects to meet
-- the bound early in a sequential scan, and reads the whole table for a topic that has few labels.
SELECT code, (SELECT count(*) FILTER (WHERE label_code = code)
              FROM (SELECT label_code FROM public.entity_labels WHERE label_code >= code
                    ORDER BY label_code LIMIT %(most)s) stretch) AS n
FROM unnest(%(codes)s::text[]) code
