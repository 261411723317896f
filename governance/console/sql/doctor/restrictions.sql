-- Row security, rewrite rules, and the constraints that no single value can be tried against.
WITH host AS (
    SELECT oid, relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname = ANY (%s::name[])
)
SELECT relname AS table_name, 'row_security' AS kind, '' AS definition FROM host JOIN pg_class USING (oid, relname)
WHERE relrowsecurity
UNION ALL
SELECT relname, 'rule', rulename FROM host JOIN pg_rewrite ON ev_class = host.oid WHERE ev_type <> '1'
UNION ALL
SELECT relname, 'constraint', conname || ' ' || pg_get_constraintdef(c.oid) FROM host
JOIN pg_constraint c ON conrelid = host.oid
WHERE (contype = 'x' OR contype = 'c' AND cardinality(conkey) > 1)
  AND conname NOT IN ('axis_registry_statuses_agree', 'axis_registry_draft_is_not_official')
ORDER BY 1, 2, 3
