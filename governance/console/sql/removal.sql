-- Removes the console from this database, with its assignments, history and accounts. Take a backup first.
-- What it wrote into the host's tables stays: labels, topics, births, requests, votes, and the axis registry.
-- Stop the console, then run this as a superuser, or as the owner of the host's tables if it made the role that ran setup.
DO $$
DECLARE
    dependants text;
    held record;
    console_owner regrole := (SELECT nspowner FROM pg_namespace WHERE nspname = 'governance');
    host_owner regrole := (SELECT relowner FROM pg_class WHERE oid = 'public.birth_registry'::regclass);
    borrowed boolean := NOT pg_has_role(console_owner, 'USAGE');
    granted_before boolean := EXISTS (
        SELECT FROM pg_auth_members WHERE roleid = console_owner AND member = grantor
        AND member = (SELECT oid FROM pg_roles WHERE rolname = current_user));
BEGIN
    -- It is given back before this transaction ends, so no other session ever counts as the console by it.
    IF borrowed THEN
        EXECUTE format('GRANT %s TO CURRENT_USER WITH INHERIT TRUE', console_owner);
    END IF;

    SELECT string_agg(DISTINCT user_object.identity, ', ') INTO dependants
    FROM pg_depend d
    CROSS JOIN pg_identify_object(d.refclassid, d.refobjid, 0) used
    CROSS JOIN pg_identify_object(d.classid, d.objid, d.objsubid) user_object
    WHERE d.deptype = 'n' AND used.schema = 'governance' AND user_object.schema IS DISTINCT FROM 'governance'
      AND user_object.identity !~ '^(.* on |for )?governance\.|^governance_\w+ on public\.axis_registry$';
    IF dependants IS NOT NULL THEN
        RAISE 'Nothing was removed. These objects of the host depend on the console: %', dependants;
    END IF;

    UPDATE public.approval_requests SET status = 'expired' WHERE source = 'axis-console' AND status = 'pending';
    UPDATE public.apr_action_types SET handler_ref = 'unimplemented' WHERE handler_ref = 'axis-console';
    DROP SCHEMA IF EXISTS governance CASCADE;
    -- Without the console's triggers, these would refuse a writer who knows only one status column.
    ALTER TABLE IF EXISTS public.axis_registry
        DROP CONSTRAINT IF EXISTS axis_registry_statuses_agree,
        DROP CONSTRAINT IF EXISTS axis_registry_draft_is_not_official;

    -- Not DROP OWNED, which would also revoke what the roles hold on other databases.
    FOR held IN
        SELECT DISTINCT d.refobjid::regrole AS role, o.identity,
               CASE WHEN o.type IN ('schema', 'database', 'sequence') THEN o.type
                    WHEN d.classid = 'pg_proc'::regclass THEN 'routine' ELSE 'table' END AS kind
        FROM pg_shdepend d JOIN pg_database here ON here.datname = current_database()
        CROSS JOIN pg_identify_object(d.classid, d.objid, 0) o
        WHERE d.deptype = 'a' AND (d.dbid = here.oid OR (d.classid, d.objid) = ('pg_database'::regclass, here.oid))
          AND d.classid IN ('pg_class'::regclass, 'pg_proc'::regclass, 'pg_namespace'::regclass, 'pg_database'::regclass)
          AND d.refobjid::regrole::text IN ('governance_console', 'governance_agent', 'governance_reader',
                                            'governance_explorer', 'governance_backup')
    LOOP
        EXECUTE format('REVOKE ALL ON %s %s FROM %s', held.kind, held.identity, held.role);
    END LOOP;

    IF (SELECT relowner FROM pg_class WHERE oid = to_regclass('public.axis_registry')) = console_owner THEN
        EXECUTE format('ALTER TABLE public.axis_registry OWNER TO %s', host_owner);
    END IF;
    IF borrowed THEN
        EXECUTE format('REVOKE %s %s FROM CURRENT_USER', CASE WHEN granted_before THEN 'INHERIT OPTION FOR' END, console_owner);
    END IF;
END $$;
