-- This session's search path, and each one that is set for this database or for a role.
SELECT quote_ident(current_user) AS holder, current_setting('search_path') AS path
UNION
SELECT CASE s.setrole WHEN 0 THEN quote_ident(current_database()) ELSE s.setrole::regrole::text END,
       substr(setting, length('search_path=') + 1)
FROM pg_db_role_setting s CROSS JOIN unnest(s.setconfig) setting
WHERE starts_with(setting, 'search_path=')
  AND s.setdatabase IN (0, (SELECT oid FROM pg_database WHERE datname = current_database()))
ORDER BY 1
