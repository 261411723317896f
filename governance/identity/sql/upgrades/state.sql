-- Whether a schema, table or column exists, whatever the console may read, and the comment on it.
SELECT c.oid IS NOT NULL AS has_table,
       CASE %(kind)s WHEN 'COLUMN' THEN a.attrelid WHEN 'TABLE' THEN c.oid ELSE n.oid END IS NOT NULL AS present,
       CASE %(kind)s WHEN 'COLUMN' THEN col_description(c.oid, a.attnum)
                     WHEN 'TABLE' THEN obj_description(c.oid, 'pg_class')
                     ELSE obj_description(n.oid, 'pg_namespace') END AS comment,
       format_type(a.atttypid, a.atttypmod) AS type
FROM (SELECT) one
LEFT JOIN pg_namespace n ON n.nspname = %(schema)s
LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = %(table)s AND c.relkind IN ('r', 'p')
LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attname = %(column)s AND NOT a.attisdropped
