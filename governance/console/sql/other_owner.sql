-- The schema's owner, unless the current role is it or is really its member. Any superuser passes
-- pg_has_role, but the guards would take what another superuser writes for outside SQL.
WITH RECURSIVE held AS (
    SELECT oid FROM pg_roles WHERE rolname = current_user
    UNION
    SELECT m.roleid FROM pg_auth_members m JOIN held ON m.member = held.oid WHERE m.inherit_option
)
SELECT nspowner::regrole FROM pg_namespace WHERE nspname = 'governance' AND nspowner NOT IN (SELECT oid FROM held)
