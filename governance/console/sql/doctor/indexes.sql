SELECT i.indisunique AS is_unique,
       ARRAY(SELECT coalesce(a.attname::text, '') FROM unnest(i.indkey) WITH ORDINALITY k (number, place)
             LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.number
             WHERE k.place <= i.indnkeyatts ORDER BY k.place) AS columns
FROM pg_class c JOIN pg_index i ON i.indrelid = c.oid AND i.indisvalid AND i.indpred IS NULL
WHERE c.relnamespace = 'public'::regnamespace AND c.relname = %s
