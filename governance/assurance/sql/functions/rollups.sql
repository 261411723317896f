-- A key's count is the sum of its rows. A writer folds in the rows that nobody else holds and adds its own,
-- so writers never wait.
CREATE OR REPLACE FUNCTION governance.tally_decisions(changes governance.decided_rows[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- Under a fixed snapshot, locking a row that another writer has folded would fail the statement.
    may_fold constant boolean := current_setting('transaction_isolation') = 'read committed';
BEGIN
    WITH delta AS (
        SELECT proposer, axis_code, review_mode, band,
               CASE WHEN zone <> 'approved' THEN 'rejected' WHEN status = 'retracted' THEN 'retracted'
                    ELSE 'approved' END AS outcome, n, confidence_sum
        FROM unnest(changes) WHERE zone <> 'quarantine' AND review_mode IS NOT NULL
    ), folded AS (
        DELETE FROM governance.quality_tally WHERE may_fold AND ctid = ANY (ARRAY(
            SELECT t.ctid FROM delta JOIN governance.quality_tally t USING (proposer, axis_code, review_mode, band, outcome)
            FOR UPDATE OF t SKIP LOCKED))
        RETURNING *
    )
    INSERT INTO governance.quality_tally
    SELECT proposer, axis_code, review_mode, band, outcome, sum(n), sum(confidence_sum)
    FROM (TABLE delta UNION ALL TABLE folded) parts
    GROUP BY 1, 2, 3, 4, 5 HAVING sum(n) <> 0 OR sum(confidence_sum) <> 0;

    WITH delta AS (
        SELECT quarter, outcome, sum(n) AS n
        FROM unnest(changes), LATERAL (
            VALUES (decided, CASE zone WHEN 'approved' THEN 'approved' ELSE 'rejected' END),
                   (CASE WHEN zone = 'approved' AND status = 'retracted' THEN ended END, 'retracted')) v (quarter, outcome)
        WHERE quarter IS NOT NULL GROUP BY 1, 2 HAVING sum(n) <> 0
    ), folded AS (
        DELETE FROM governance.decision_tally WHERE may_fold AND ctid = ANY (ARRAY(
            SELECT t.ctid FROM delta JOIN governance.decision_tally t USING (quarter, outcome)
            FOR UPDATE OF t SKIP LOCKED))
        RETURNING *
    )
    INSERT INTO governance.decision_tally
    SELECT quarter, outcome, sum(n) FROM (TABLE delta UNION ALL TABLE folded) parts GROUP BY 1, 2 HAVING sum(n) <> 0;
END $$;

CREATE OR REPLACE FUNCTION governance.quarter_of(moment timestamptz) RETURNS timestamptz LANGUAGE sql IMMUTABLE
RETURN date_bin('15 minutes', moment, timestamptz '2000-01-01 00:00+00');

CREATE OR REPLACE FUNCTION governance.band_of(confidence numeric) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN CASE WHEN confidence IS NULL THEN -1 ELSE least(floor(confidence * 10), 9) END;

CREATE OR REPLACE FUNCTION governance.keep_decision_tallies() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    changes governance.decided_rows[] := ARRAY(
        SELECT g::governance.decided_rows FROM (
            SELECT created_by, axis_code, review_mode, governance.band_of(confidence), zone, status,
                   governance.quarter_of(decided_at), governance.quarter_of(upper(valid_time)) AS ended,
                   count(*), coalesce(sum(confidence), 0)
            FROM new_rows WHERE decided_at IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6, 7, 8) g);
BEGIN
    IF TG_OP = 'UPDATE' THEN
        changes := changes || ARRAY(
            SELECT g::governance.decided_rows FROM (
                SELECT created_by, axis_code, review_mode, governance.band_of(confidence), zone, status,
                       governance.quarter_of(decided_at), governance.quarter_of(upper(valid_time)) AS ended,
                       -count(*), -coalesce(sum(confidence), 0)
                FROM old_rows WHERE decided_at IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6, 7, 8) g);
    END IF;
    IF cardinality(changes) > 0 THEN
        PERFORM governance.tally_decisions(changes);
    END IF;
    RETURN NULL;
END $$;
