-- Roles belong to the whole server, so another database's setup may have made them, even at this moment.
DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY ARRAY['governance_console', 'governance_agent', 'governance_reader', 'governance_explorer',
                                'governance_backup'] LOOP
        BEGIN
            IF to_regrole(name) IS NULL THEN
                EXECUTE format('CREATE ROLE %I NOLOGIN', name);
            END IF;
            IF name = 'governance_reader' AND NOT pg_has_role('governance_console', name, 'USAGE') THEN
                GRANT governance_reader TO governance_console;
            ELSIF name = 'governance_explorer' AND NOT pg_has_role(name, 'governance_reader', 'USAGE') THEN
                GRANT governance_reader TO governance_explorer;
            END IF;
        EXCEPTION WHEN duplicate_object OR unique_violation THEN
            NULL;
        END;
    END LOOP;
    IF NOT pg_has_role('governance_console', 'USAGE') THEN
        GRANT governance_console TO CURRENT_USER WITH INHERIT TRUE;
    END IF;
    IF NOT pg_has_role('governance_explorer', 'USAGE') THEN
        GRANT governance_explorer TO CURRENT_USER WITH INHERIT TRUE;
    END IF;
END $$
