WITH RECURSIVE following (id) AS (
    SELECT oid FROM pg_class WHERE relnamespace = to_regnamespace('governance') AND relname = 'explorer_contract'
    UNION
    SELECT r.ev_class FROM following f
    JOIN pg_depend d ON d.refclassid = 'pg_class'::regclass AND d.refobjid = f.id AND d.classid = 'pg_rewrite'::regclass
    JOIN pg_rewrite r ON r.oid = d.objid
)
SELECT format('%s.%I', c.relnamespace::regnamespace, c.relname)
FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attname IN ('axis_code', 'node_code', 'drill_action')
WHERE c.relkind IN ('v', 'm') AND c.relnamespace::regnamespace::text <> 'governance'
  AND NOT EXISTS (SELECT FROM following WHERE id = c.oid)
GROUP BY c.relnamespace, c.relname HAVING count(*) = 3 ORDER BY 1
