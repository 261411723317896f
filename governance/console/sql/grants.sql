REVOKE ALL ON ALL ROUTINES IN SCHEMA governance FROM PUBLIC;

GRANT USAGE ON SCHEMA governance TO governance_console, governance_agent;
GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA governance TO governance_console;
GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA governance TO governance_console;
GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA governance TO governance_console;
GRANT SELECT, INSERT, UPDATE ON public.axis_registry TO governance_console;

-- An agent may read what it proposes to, which RETURNING and ON CONFLICT need.
GRANT SELECT, INSERT ON governance.axis_assignment, public.axis_registry TO governance_agent;

-- The explorer's views and functions run as governance_explorer, which may read no table here.
-- A function's new owner must be able to create in its schema.
GRANT CREATE ON SCHEMA governance TO governance_explorer;
ALTER FUNCTION governance.explorer_fetch_as_reader OWNER TO governance_explorer;
REVOKE CREATE ON SCHEMA governance FROM governance_explorer;
GRANT EXECUTE ON FUNCTION governance.explorer_fetch TO governance_explorer;

GRANT USAGE ON SCHEMA governance TO governance_reader;
CALL governance.share_node_contract();
GRANT EXECUTE ON FUNCTION governance.fn_coverage_verdict TO governance_reader;

DO $$
DECLARE
    name text;
BEGIN
    FOR name IN SELECT tgrelid::regclass FROM pg_trigger WHERE tgname = 'governance_append_only' LOOP
        EXECUTE format('REVOKE UPDATE, DELETE ON %s FROM governance_console', name);
    END LOOP;
    FOR name IN SELECT pg_get_serial_sequence('public.axis_registry', attname) FROM pg_attribute
                WHERE attrelid = 'public.axis_registry'::regclass AND attnum > 0 AND NOT attisdropped LOOP
        CONTINUE WHEN name IS NULL;
        EXECUTE format('GRANT USAGE ON SEQUENCE %s TO governance_console, governance_agent', name);
    END LOOP;
END $$;
