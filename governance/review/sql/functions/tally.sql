-- A key's count is the sum of its rows. A writer folds in the rows that nobody else holds and adds its own,
-- so writers never wait.
CREATE OR REPLACE FUNCTION governance.keep_tally() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    changes governance.assignment_tally[] := ARRAY(
        SELECT (axis_code, node_ref, zone, count(*))::governance.assignment_tally
        FROM new_rows WHERE status = 'active' GROUP BY axis_code, node_ref, zone);
BEGIN
    IF TG_OP = 'UPDATE' THEN
        changes := changes || ARRAY(
            SELECT (axis_code, node_ref, zone, -count(*))::governance.assignment_tally
            FROM old_rows WHERE status = 'active' GROUP BY axis_code, node_ref, zone);
    END IF;
    WITH delta AS (
        SELECT axis_code, coalesce(node_ref, '') AS node_ref, zone, sum(n) AS n FROM unnest(changes)
        GROUP BY axis_code, zone, ROLLUP (node_ref) HAVING sum(n) <> 0
    ), folded AS (
        -- Under a fixed snapshot, locking a row that another writer has folded would fail the statement.
        DELETE FROM governance.assignment_tally
        WHERE current_setting('transaction_isolation') = 'read committed' AND ctid = ANY (ARRAY(
            SELECT t.ctid FROM delta JOIN governance.assignment_tally t USING (node_ref, axis_code, zone)
            FOR UPDATE OF t SKIP LOCKED))
        RETURNING axis_code, node_ref, zone, n
    )
    INSERT INTO governance.assignment_tally
    SELECT axis_code, node_ref, zone, sum(n) FROM (TABLE delta UNION ALL TABLE folded) parts
    GROUP BY axis_code, node_ref, zone HAVING sum(n) <> 0;
    RETURN NULL;
END $$;
