-- The view that the host's screens read. `follows` says that it reads the console's contract.
SELECT pg_get_viewdef(c.oid) AS definition, coalesce(c.reloptions, '{}') AS options,
       obj_description(c.oid, 'pg_class') AS comment, c.relowner::regrole::text AS owner,
       pg_has_role(c.relowner, 'USAGE')
           AND (SELECT pg_has_role(nspowner, 'USAGE') FROM pg_namespace WHERE nspname = 'governance') AS may_alter,
       (SELECT json_object_agg(attname, format_type(atttypid, atttypmod) ORDER BY attnum) FROM pg_attribute
        WHERE attrelid = c.oid AND attnum > 0) AS columns,
       EXISTS (SELECT FROM pg_rewrite r JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
               WHERE r.ev_class = c.oid AND d.refobjid = 'governance.v_rp_universal_node_ui_contract'::regclass) AS follows
FROM pg_class c WHERE c.oid = to_regclass(%s) AND c.relkind = 'v'
