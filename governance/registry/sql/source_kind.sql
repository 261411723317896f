WITH source (name) AS (VALUES (%s::name))
SELECT CASE WHEN relkind IN ('v', 'm') THEN 'DB_VIEW' ELSE 'DB_TABLE' END FROM pg_class, source
WHERE relnamespace = 'public'::regnamespace AND relname = name AND relkind IN ('r', 'p', 'f', 'v', 'm')
UNION ALL
SELECT 'DB_FN' FROM pg_proc, source WHERE pronamespace = 'public'::regnamespace AND proname = name
