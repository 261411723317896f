-- What the current role lacks in order to run setup, each as the statement that would give it.
WITH me AS (
    SELECT quote_ident(rolname) AS name, rolsuper OR rolcreaterole AS makes_roles FROM pg_roles WHERE rolname = current_user
), host AS (
    SELECT relname, oid, relowner FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p')
), own AS (
    SELECT nspowner FROM pg_namespace WHERE nspname = 'governance'
), needs (missing, statement) AS (
    SELECT NOT makes_roles AND EXISTS (SELECT FROM unnest(%(roles)s::text[]) role WHERE to_regrole(role) IS NULL),
           'ALTER ROLE ' || name || ' CREATEROLE' FROM me
    UNION ALL
    SELECT NOT pg_has_role(to_regrole(role), 'USAGE') AND NOT pg_has_role(to_regrole(role), 'MEMBER WITH ADMIN OPTION'),
           'GRANT ' || role || ' TO ' || name
    FROM me, unnest('{governance_console,governance_explorer}'::text[]) role
    UNION ALL
    -- Setup gives governance_explorer the reader's rights.
    SELECT pg_has_role(to_regrole('governance_explorer'), to_regrole('governance_reader'), 'USAGE') IS NOT TRUE
           AND NOT pg_has_role(to_regrole('governance_reader'), 'MEMBER WITH ADMIN OPTION'),
           'GRANT governance_reader TO ' || name || ' WITH ADMIN OPTION' FROM me
    UNION ALL
    SELECT NOT EXISTS (SELECT FROM own) AND NOT has_database_privilege(current_database(), 'CREATE'),
           'GRANT CREATE ON DATABASE ' || quote_ident(current_database()) || ' TO ' || name FROM me
    UNION ALL
    SELECT NOT EXISTS (SELECT FROM own) AND NOT has_schema_privilege('public', 'CREATE'),
           'GRANT CREATE ON SCHEMA public TO ' || name FROM me
    UNION ALL
    SELECT NOT pg_has_role(relowner, 'USAGE'), 'ALTER TABLE public.axis_registry OWNER TO ' || name
    FROM me, host WHERE relname = 'axis_registry'
    UNION ALL
    SELECT NOT has_table_privilege(oid, privilege), 'GRANT ' || privilege || ' ON public.' || relname || ' TO ' || name
    FROM me, host JOIN (VALUES ('taxonomy', 'REFERENCES'), ('label_rules', 'REFERENCES'), ('apr_action_types', 'INSERT'),
                               ('birth_registry', 'INSERT')) wanted (relname, privilege) USING (relname)
    UNION ALL
    SELECT %(claim)s AND NOT has_column_privilege(oid, attnum, 'UPDATE'),
           'GRANT UPDATE (handler_ref) ON public.apr_action_types TO ' || name
    FROM me, host JOIN pg_attribute ON attrelid = oid WHERE (relname, attname) = ('apr_action_types', 'handler_ref')
)
SELECT statement FROM needs WHERE missing
