SELECT name AS collection, c.oid IS NOT NULL AS present, has_table_privilege(c.oid, 'SELECT') AS readable,
       (SELECT to_jsonb(r) ->> 'birth_code_column' FROM public.collection_registry r
        WHERE r.collection_name = name) AS code_column,
       (SELECT json_object_agg(a.attname, a.atttypid::regtype::text) FROM pg_attribute a
        WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped) AS columns
FROM unnest(%s::text[]) name
LEFT JOIN pg_class c ON c.relnamespace = 'public'::regnamespace AND c.relkind IN ('r', 'p') AND c.relname::text = name
