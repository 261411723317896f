-- A publication FOR ALL TABLES refuses to delete from a table whose rows it cannot name. A tally has no unique key.
ALTER TABLE governance.assignment_tally REPLICA IDENTITY FULL;
ALTER TABLE governance.quality_tally REPLICA IDENTITY FULL;
ALTER TABLE governance.decision_tally REPLICA IDENTITY FULL;

-- The host's owner can then delete and reload its rows in one transaction, with no privilege in this schema.
DO $$
DECLARE
    name text;
BEGIN
    FOR name IN SELECT conname FROM pg_constraint WHERE conrelid = 'governance.axis_assignment'::regclass
                AND conname IN ('axis_assignment_node', 'axis_assignment_rule') LOOP
        EXECUTE format('ALTER TABLE governance.axis_assignment ALTER CONSTRAINT %I DEFERRABLE', name);
    END LOOP;
END $$;
