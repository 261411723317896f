-- Each login that governance.acting_as_console() accepts, or would after SET ROLE. Any superuser can do the latter.
WITH RECURSIVE console AS (
    SELECT to_regrole('governance_console')::oid AS id
    UNION SELECT nspowner FROM pg_namespace WHERE nspname = 'governance'
    UNION SELECT m.member FROM pg_auth_members m JOIN console ON m.roleid = console.id WHERE m.inherit_option
)
SELECT quote_ident(r.rolname) AS name, EXISTS (SELECT FROM console WHERE id = r.oid) AS inherits,
       r.oid IN (SELECT nspowner FROM pg_namespace WHERE nspname = 'governance') AS ran_setup,
       EXISTS (SELECT FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname = 'birth_registry'
               AND NOT r.rolsuper AND pg_has_role(r.oid, relowner, 'USAGE')) AS owns_host,
       ARRAY(SELECT DISTINCT m.roleid::regrole::text FROM pg_auth_members m JOIN console ON m.roleid = console.id
             WHERE m.member = r.oid AND m.inherit_option ORDER BY 1) AS through
FROM pg_roles r
WHERE r.rolcanlogin AND EXISTS (SELECT FROM console WHERE id = r.oid OR NOT r.rolsuper AND pg_has_role(r.oid, id, 'SET'))
ORDER BY 1
