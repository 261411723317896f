-- For the owner of the host's tables and each other login: can it dump all that the console adds or takes over?
WITH registry AS (
    SELECT oid FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname = 'axis_registry'
), ours AS (
    SELECT oid, relnamespace FROM pg_class
    WHERE relkind IN ('r', 'p', 'S') AND (relnamespace = to_regnamespace('governance')
          OR oid IN (SELECT oid FROM registry) OR oid IN (
              SELECT objid FROM pg_depend
              WHERE classid = 'pg_class'::regclass AND refobjid IN (SELECT oid FROM registry)))
), host AS (
    SELECT oid, relowner FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname = 'birth_registry'
)
SELECT quote_ident(r.rolname) AS name, r.oid = host.relowner AS owns_host, r.rolsuper AS is_superuser,
       NOT EXISTS (SELECT FROM ours WHERE NOT (has_table_privilege(r.oid, ours.oid, 'SELECT')
                                               AND has_schema_privilege(r.oid, ours.relnamespace, 'USAGE'))) AS can_dump,
       coalesce(pg_has_role(r.oid, to_regrole('governance_backup'), 'USAGE'), false)
           OR pg_has_role(r.oid, 'pg_read_all_data', 'USAGE') AS is_for_backups
FROM pg_roles r, host WHERE r.rolcanlogin OR r.oid = host.relowner
ORDER BY 1
