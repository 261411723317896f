-- pg_dump must read every table and sequence. The default privileges cover what a plain `migrate` adds.
GRANT USAGE ON SCHEMA governance TO governance_backup;
GRANT SELECT ON ALL TABLES IN SCHEMA governance TO governance_backup;
GRANT SELECT ON ALL SEQUENCES IN SCHEMA governance TO governance_backup;
ALTER DEFAULT PRIVILEGES IN SCHEMA governance GRANT SELECT ON TABLES TO governance_backup;
ALTER DEFAULT PRIVILEGES IN SCHEMA governance GRANT SELECT ON SEQUENCES TO governance_backup;

-- The registry is among the host's tables, so their owner's dump of that schema must be able to read it too.
DO $$
DECLARE
    held record;
BEGIN
    FOR held IN
        SELECT c.oid::regclass AS name, readers.role FROM pg_class c
        CROSS JOIN (SELECT 'governance_backup'::regrole UNION
                    SELECT relowner::regrole FROM pg_class WHERE oid = 'public.birth_registry'::regclass) readers (role)
        WHERE (c.oid = 'public.axis_registry'::regclass OR c.relkind = 'S' AND c.oid IN (
                   SELECT objid FROM pg_depend
                   WHERE classid = 'pg_class'::regclass AND refobjid = 'public.axis_registry'::regclass))
          AND NOT has_table_privilege(readers.role, c.oid, 'SELECT')
    LOOP
        EXECUTE format('GRANT SELECT ON %s TO %s', held.name, held.role);
    END LOOP;
END $$;
