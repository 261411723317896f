-- Whether a schema, table or column exists, whatever the console may read, the comment on it, and who may alter it.
SELECT c.oid IS NOT NULL AS has_table,
       CASE %(kind)s WHEN 'COLUMN' THEN a.attrelid WHEN 'TABLE' THEN c.oid ELSE n.oid END IS NOT NULL AS present,
       CASE %(kind)s WHEN 'COLUMN' THEN col_description(c.oid, a.attnum)
                     WHEN 'TABLE' THEN obj_description(c.oid, 'pg_class')
                     ELSE obj_description(n.oid, 'pg_namespace') END AS comment,
       format_type(a.atttypid, a.atttypmod) AS type,
       CASE WHEN NOT pg_has_role(c.relowner, 'USAGE') THEN pg_get_userbyid(c.relowner) END AS other_owner
FROM (SELECT) one
LEFT JOIN pg_namespace n ON n.nspname = %(schema)s
LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = %(table)s AND c.relkind IN ('r', 'p')
LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attname = %(column)s AND NOT a.attisdropped
