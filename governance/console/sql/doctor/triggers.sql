SELECT c.relname AS table_name, t.tgname AS name, t.tgfoid::regproc::text AS function, p.prosrc AS source,
       t.tgenabled IN ('O', 'A') AS enabled, t.tgtype & 7 = 7 AS before_insert,
       c.relnamespace <> 'public'::regnamespace OR p.pronamespace::regnamespace::text = 'governance' AS ours
FROM pg_trigger t JOIN pg_class c ON c.oid = t.tgrelid JOIN pg_proc p ON p.oid = t.tgfoid
WHERE NOT t.tgisinternal AND (c.relnamespace::regnamespace::text = 'governance'
                              OR c.relnamespace = 'public'::regnamespace AND c.relname = ANY (%s::name[]))
ORDER BY 1, 2
