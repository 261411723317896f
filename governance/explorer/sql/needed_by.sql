-- What governance_reader lacks for an object: the object itself, and the host's tables and functions whose
-- names occur in the body of a function that it calls with the reader's rights.
-- Definitions are read by `called.id`: by pg_proc's own oid the planner may read every row's, and an aggregate has none.
WITH RECURSIVE called (id) AS (
    SELECT %(id)s::oid WHERE %(is_function)s
    UNION
    SELECT p.oid FROM called JOIN pg_proc caller ON caller.oid = called.id AND NOT caller.prosecdef
    JOIN pg_proc p ON p.pronamespace IN (caller.pronamespace, 'public'::regnamespace) AND p.prokind = 'f'
        AND p.proname = ANY (regexp_split_to_array(lower(pg_get_functiondef(called.id)), '\W+'))
), relations AS (
    SELECT c.oid AS id, c.relnamespace AS schema_id, c.relname FROM pg_class c
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND (c.oid = %(id)s::oid AND NOT %(is_function)s OR EXISTS (
        SELECT FROM called JOIN pg_proc p ON p.oid = called.id AND NOT p.prosecdef
        WHERE c.relnamespace IN (p.pronamespace, 'public'::regnamespace)
          AND c.relname = ANY (regexp_split_to_array(lower(pg_get_functiondef(called.id)), '\W+'))))
), needs (privilege, target, held, grantable) AS (
    SELECT 'SELECT', format('%%s.%%I', schema_id::regnamespace, relname),
           has_table_privilege('governance_reader', id, 'SELECT'), has_table_privilege(id, 'SELECT WITH GRANT OPTION')
    FROM relations WHERE NOT governance.explorer_depends_on_private('pg_class'::regclass, id)
    UNION
    SELECT 'EXECUTE', format('FUNCTION %%s.%%I(%%s)', pronamespace::regnamespace, proname, oidvectortypes(proargtypes)),
           has_function_privilege('governance_reader', oid, 'EXECUTE'),
           has_function_privilege(oid, 'EXECUTE WITH GRANT OPTION')
    FROM pg_proc WHERE oid = %(id)s::oid AND %(is_function)s
    UNION
    SELECT 'USAGE', format('SCHEMA %%I', nspname), has_schema_privilege('governance_reader', oid, 'USAGE'),
           has_schema_privilege(oid, 'USAGE WITH GRANT OPTION')
    FROM pg_namespace WHERE nspname::text = (governance.explorer_name(%(name)s))[1]
)
SELECT format('GRANT %%s ON %%s TO governance_reader', privilege, target) AS statement, grantable
FROM needs WHERE NOT held ORDER BY 1
