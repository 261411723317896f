-- For each collection whose table the console may read: its code column and its columns' types.
SELECT c.relname AS collection,
       (SELECT to_jsonb(r) ->> 'birth_code_column' FROM public.collection_registry r
        WHERE r.collection_name = c.relname) AS code_column,
       (SELECT json_object_agg(a.attname, a.atttypid::regtype::text) FROM pg_attribute a
        WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped) AS columns
FROM pg_class c
WHERE c.relnamespace = 'public'::regnamespace AND c.relkind IN ('r', 'p') AND c.relname = ANY (%s::name[])
  AND has_table_privilege(c.oid, 'SELECT')
