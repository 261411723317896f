-- Turns the names in a registry row into objects of the catalog. Nothing here runs a source.

-- Marks the axis being read. The hint carries the value for source_status.
CREATE OR REPLACE FUNCTION governance.explorer_fail(status text, message text, VARIADIC parts text[] DEFAULT '{}') RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    RAISE SQLSTATE 'GX001' USING MESSAGE = left(format(message, VARIADIC parts), 500), HINT = status;
END $$;

-- The schema and name that a registry value spells, or NULL if it is not a name. The schema defaults to public.
CREATE OR REPLACE FUNCTION governance.explorer_name(written text) RETURNS text[] LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    parts text[];
BEGIN
    parts := parse_ident(regexp_replace(btrim(written), '\(\)$', ''));
    RETURN CASE cardinality(parts) WHEN 1 THEN 'public'::text || parts WHEN 2 THEN parts END;
EXCEPTION WHEN invalid_parameter_value THEN
    RETURN NULL;
END $$;

-- The console's tables and their indexes. Assignments are knowledge, which a host's view may show.
CREATE OR REPLACE FUNCTION governance.explorer_private_relations() RETURNS oid[] LANGUAGE sql STABLE AS $$
    SELECT array_agg(c.oid) FROM pg_catalog.pg_class c LEFT JOIN pg_catalog.pg_index i ON i.indexrelid = c.oid
    WHERE c.relnamespace = 'governance'::regnamespace AND c.relkind IN ('r', 'm', 'i')
      AND coalesce(i.indrelid, c.oid) <> 'governance.axis_assignment'::regclass
$$;

-- Whether an object is defined on a private table, at any depth. This also finds a materialized view's copy.
CREATE OR REPLACE FUNCTION governance.explorer_depends_on_private(class oid, object oid) RETURNS boolean LANGUAGE sql STABLE AS $$
    WITH RECURSIVE used (class, id) AS (
        SELECT class, object
        UNION
        SELECT d.refclassid, d.refobjid FROM used u
        LEFT JOIN pg_catalog.pg_rewrite r ON u.class = 'pg_class'::regclass AND r.ev_class = u.id
        JOIN pg_catalog.pg_depend d ON d.objid = coalesce(r.oid, u.id)
            AND d.classid = CASE WHEN r.oid IS NULL THEN u.class ELSE 'pg_rewrite'::regclass END
        WHERE d.refclassid IN ('pg_class'::regclass, 'pg_proc'::regclass)
    )
    SELECT array_agg(id) && governance.explorer_private_relations() FROM used WHERE class = 'pg_class'::regclass
$$;

-- The materialized views that copy a private table, and their indexes. A function's body may name one.
CREATE OR REPLACE FUNCTION governance.explorer_private_copies() RETURNS oid[] LANGUAGE sql STABLE AS $$
    WITH copies AS MATERIALIZED (SELECT oid FROM pg_catalog.pg_class WHERE relkind = 'm')
    SELECT array_agg(id)
    FROM copies c, unnest(c.oid || ARRAY(SELECT indexrelid FROM pg_catalog.pg_index WHERE indrelid = c.oid)) id
    WHERE governance.explorer_depends_on_private('pg_class'::regclass, c.oid)
$$;

-- `runs_code` is false only for a table whose reading executes nothing that the host wrote.
CREATE OR REPLACE FUNCTION governance.explorer_locate(written text, purpose text, kind text DEFAULT NULL)
RETURNS governance.explorer_object LANGUAGE plpgsql AS $$
DECLARE
    parts text[] := governance.explorer_name(written);
    schema_id oid := (SELECT oid FROM pg_namespace WHERE nspname::text = parts[1]);
    object governance.explorer_object;
    full_name text;
BEGIN
    IF parts IS NULL THEN
        PERFORM governance.explorer_fail('INVALID', '"%s" is not the name of a table, view or function', written);
    END IF;
    full_name := format('%I.%I', parts[1], parts[2]);
    IF parts[1] IN ('governance', 'information_schema') OR starts_with(parts[1], 'pg_') THEN
        PERFORM governance.explorer_fail('FORBIDDEN', '%s belongs to the console or to PostgreSQL', full_name);
    END IF;

    SELECT full_name, c.oid, false, c.relkind NOT IN ('r', 'p') OR c.relrowsecurity, 0,
           ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped)
    INTO object FROM pg_class c
    WHERE c.relnamespace = schema_id AND c.relname = parts[2]::name AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
      AND purpose = 'source' AND kind IS DISTINCT FROM 'DB_FN';
    IF NOT FOUND THEN
        -- A source may take the axis code. A resolver takes the node code, or the axis code and the node code.
        SELECT full_name, p.oid, true, true, needed,
               ARRAY(SELECT name FROM unnest(p.proargnames, p.proargmodes) a (name, mode) WHERE mode IN ('o', 'b', 't')
                     UNION SELECT attname::text FROM pg_attribute JOIN pg_type t ON t.typrelid = attrelid
                           WHERE t.oid = p.prorettype AND attnum > 0 AND NOT attisdropped)
        INTO object
        FROM pg_proc p, greatest(p.pronargs - p.pronargdefaults, (purpose = 'resolver')::integer) needed
        WHERE p.pronamespace = schema_id AND p.proname = parts[2]::name AND p.prokind = 'f'
          AND needed <= least(p.pronargs, 1 + (purpose = 'resolver')::integer) AND coalesce(kind, 'DB_FN') = 'DB_FN'
        ORDER BY needed, p.oid LIMIT 1;
    END IF;

    IF object.id IS NULL THEN
        PERFORM governance.explorer_fail('MISSING', 'the database has no %s %s', CASE
            WHEN purpose = 'resolver' THEN 'resolver function' WHEN kind = 'DB_FN' THEN 'source function'
            WHEN kind IS NULL THEN 'table, view or function' ELSE 'table or view' END, full_name);
    ELSIF object.runs_code AND governance.explorer_depends_on_private(
            CASE WHEN object.is_function THEN 'pg_proc' ELSE 'pg_class' END::regclass, object.id) THEN
        PERFORM governance.explorer_fail('FORBIDDEN', '%s reads the console''s own tables', full_name);
    END IF;
    RETURN object;
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_require_allowed(wanted_purpose text, wanted_name text) RETURNS void
LANGUAGE sql AS $$
    SELECT governance.explorer_fail('NOT_ALLOWED', 'no admin has allowed the %s %s', wanted_purpose, wanted_name)
    WHERE NOT EXISTS (SELECT FROM governance.explorer_allowedsource
                      WHERE purpose = wanted_purpose AND name = wanted_name AND is_allowed)
$$;

CREATE OR REPLACE FUNCTION governance.explorer_allowed(written text, purpose text, kind text DEFAULT NULL)
RETURNS governance.explorer_object LANGUAGE plpgsql AS $$
DECLARE
    object governance.explorer_object := governance.explorer_locate(written, purpose, kind);
BEGIN
    PERFORM governance.explorer_require_allowed(purpose, object.name);
    RETURN object;
END $$;
