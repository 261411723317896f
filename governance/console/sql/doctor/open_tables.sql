-- Privileges that the console never grants, on tables that it made. Default privileges give them unasked.
SELECT CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END AS role,
       array_agg(DISTINCT format('%%I.%%I', n.nspname, c.relname)) AS tables,
       string_agg(DISTINCT a.privilege_type, ', ') AS privileges
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace CROSS JOIN aclexplode(c.relacl) a
WHERE c.relkind IN ('r', 'p') AND a.grantee <> c.relowner
  AND (n.nspname = 'governance' OR format('%%s.%%s', n.nspname, c.relname) = ANY (%(made)s))
  AND NOT EXISTS (SELECT FROM pg_roles WHERE oid = a.grantee AND rolname = ANY (%(ours)s))
  -- The explorer's reader is meant to be given the host's tables to read.
  AND NOT (n.nspname <> 'governance' AND a.privilege_type = 'SELECT'
           AND a.grantee IS NOT DISTINCT FROM to_regrole('governance_reader'))
GROUP BY 1 ORDER BY 1
