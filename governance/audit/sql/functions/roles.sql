-- The role that issued the statement. Unlike current_user, it stays the same inside a SECURITY DEFINER
-- function, and a client can set it only to a role that it holds.
CREATE OR REPLACE FUNCTION governance.acting_role() RETURNS text LANGUAGE sql STABLE
RETURN coalesce(nullif(current_setting('role'), 'none'), session_user);

-- The console is the schema's owner, or a member of governance_console. Being a superuser is not enough.
CREATE OR REPLACE FUNCTION governance.acting_as_console() RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (
        WITH RECURSIVE held AS (
            SELECT to_regrole(quote_ident(governance.acting_role()))::oid AS id
            UNION
            SELECT m.roleid FROM pg_auth_members m JOIN held ON m.member = held.id WHERE m.inherit_option
        )
        SELECT FROM held
        WHERE id IN (to_regrole('governance_console')::oid,
                     (SELECT nspowner FROM pg_namespace WHERE nspname = 'governance')));
END $$;

-- The audit entry that a console service is writing, or NULL for any other statement.
CREATE OR REPLACE FUNCTION governance.current_event() RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE WHEN current_setting('governance.event', true) <> '' AND governance.acting_as_console()
                THEN current_setting('governance.event')::jsonb END;
END $$;
