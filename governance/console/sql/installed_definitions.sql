-- The routines and views of the console's schema, and the triggers that call its functions.
WITH objects (kind, name, target, id, class, text, acl) AS (
    SELECT CASE prokind WHEN 'p' THEN 'PROCEDURE' ELSE 'FUNCTION' END, 'governance.' || proname,
           oid::regprocedure::text, oid, 'pg_proc', pg_get_functiondef(oid), proacl
    FROM pg_proc WHERE pronamespace = to_regnamespace('governance') AND prokind IN ('f', 'p')
    UNION ALL
    SELECT 'VIEW', oid::regclass::text, oid::regclass::text, oid, 'pg_class',
           concat(reloptions, pg_get_viewdef(oid)), relacl
    FROM pg_class WHERE relnamespace = to_regnamespace('governance') AND relkind = 'v'
    UNION ALL
    SELECT 'TRIGGER', name, name, t.oid, 'pg_trigger', concat(t.tgenabled, pg_get_triggerdef(t.oid)), NULL
    FROM pg_trigger t JOIN pg_proc p ON p.oid = t.tgfoid, format('%I ON %s', t.tgname, t.tgrelid::regclass) name
    WHERE p.pronamespace = to_regnamespace('governance')
)
SELECT kind, name, target, id, coalesce(obj_description(id, class), '') AS comment,
       left(encode(sha256(convert_to(text, 'UTF8')), 'hex'), 16) AS digest,
       ARRAY(SELECT ARRAY[privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END]
             FROM aclexplode(acl)) AS grants
FROM objects ORDER BY id
