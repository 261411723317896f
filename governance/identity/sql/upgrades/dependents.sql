-- What others have built on an addition. DROP would take an index, a constraint or a trigger with it in silence.
WITH target AS (
    SELECT n.oid AS schema, c.oid AS relation, a.attnum
    FROM pg_namespace n
    LEFT JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = %(table)s
    LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attname = %(column)s
    WHERE n.nspname = %(schema)s
)
SELECT DISTINCT pg_describe_object(d.classid, d.objid, 0)
FROM target t
JOIN pg_depend d ON CASE %(kind)s
    WHEN 'SCHEMA' THEN d.refclassid = 'pg_namespace'::regclass AND d.refobjid = t.schema
    ELSE d.refclassid = 'pg_class'::regclass AND d.refobjid = t.relation
         AND d.refobjsubid = coalesce(t.attnum, d.refobjsubid) END
WHERE d.deptype <> 'i' AND d.classid <> 'pg_attrdef'::regclass
  AND NOT EXISTS (SELECT FROM pg_constraint k
                  WHERE d.classid = 'pg_constraint'::regclass AND k.oid = d.objid
                    AND (k.contype = 'n' OR k.contype = 'p' AND %(kind)s = 'TABLE'))
  AND NOT EXISTS (SELECT FROM pg_class i
                  WHERE d.classid = 'pg_class'::regclass AND i.oid = d.objid AND i.relkind = 'i'
                    AND strpos(%(own)s, format('CREATE INDEX %%s ON', i.relname)) > 0)
ORDER BY 1
