SELECT quote_ident(rolname) AS name, rolsuper AS is_superuser,
       coalesce(pg_has_role(to_regrole('governance_console'), 'USAGE'), false) AS is_member,
       coalesce(pg_has_role(own.nspowner, 'USAGE'), false) AS is_owner, own.nspowner::regrole::text AS owner,
       EXISTS (SELECT FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname = 'birth_registry'
               AND relowner = own.nspowner) AS owner_owns_host,
       coalesce(pg_has_role(to_regrole('governance_agent'), to_regrole('governance_console'), 'MEMBER'), false)
           AS agent_is_console,
       ARRAY(SELECT relname::text FROM pg_class
             WHERE relnamespace = 'public'::regnamespace AND relname = ANY (%s::name[])
               AND has_table_privilege(to_regrole('governance_agent'), oid, 'INSERT, UPDATE, DELETE')
             ORDER BY 1) AS agent_writes
FROM pg_roles LEFT JOIN pg_namespace own ON own.nspname = 'governance'
WHERE rolname = current_user
