-- Unlike host/columns.sql, this also sees a table that the current role may not read.
SELECT a.attname AS name, format_type(a.atttypid, a.atttypmod) AS declared,
       CASE t.typtype WHEN 'e' THEN 'enum' WHEN 'd' THEN t.typbasetype::regtype::text
                      ELSE a.atttypid::regtype::text END AS type,
       a.attnotnull AND NOT a.atthasdef AND a.attidentity = '' AND t.typdefault IS NULL AS needs_value
FROM pg_namespace n
JOIN pg_class c ON c.relnamespace = n.oid AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
JOIN pg_type t ON t.oid = a.atttypid
WHERE n.nspname = %s AND c.relname = %s
ORDER BY a.attnum
