SELECT format_type(a.atttypid, a.atttypmod) AS type,
       CASE WHEN a.atttypid IN ('varchar'::regtype, 'bpchar'::regtype) THEN nullif(a.atttypmod, -1) - 4 END AS longest,
       coalesce((SELECT string_agg(format('(%%s) IS NOT FALSE', pg_get_expr(c.conbin, c.conrelid)), ' AND ')
                 FROM pg_constraint c
                 WHERE c.conrelid = a.attrelid AND c.contype = 'c' AND c.conkey = ARRAY[a.attnum]), 'true') AS checks,
       -- PostgreSQL records no dependency on its own functions, operators and types.
       NOT EXISTS (SELECT FROM pg_constraint c JOIN pg_depend d ON (d.classid, d.objid) = (c.tableoid, c.oid)
                   WHERE c.conrelid = a.attrelid AND c.contype = 'c' AND c.conkey = ARRAY[a.attnum]
                     AND d.refclassid <> 'pg_class'::regclass) AS checks_are_plain
FROM pg_attribute a
WHERE a.attrelid = to_regclass(format('public.%%I', %(table)s::text)) AND a.attname = %(column)s
