-- Counts of decisions, so that no page reads the assignments. As in assignment_tally, a key's count is the
-- sum of its rows: a writer folds in the rows that nobody else holds and adds its own, so writers never wait.
CREATE TABLE governance.quality_tally (
    proposer text NOT NULL,
    axis_code text NOT NULL,
    review_mode text NOT NULL,
    band integer NOT NULL,  -- tenths of confidence, 0 to 9; -1 is no confidence
    outcome text NOT NULL,  -- approved, rejected, or retracted after approval
    n bigint NOT NULL,
    confidence_sum numeric NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 500);
-- A hash index takes a proposer's name of any length.
CREATE INDEX quality_tally_key ON governance.quality_tally USING hash (proposer);

-- Every time zone's day begins on a quarter of an hour.
CREATE TABLE governance.decision_tally (
    quarter timestamptz NOT NULL,
    outcome text NOT NULL,
    n bigint NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 500);
CREATE INDEX decision_tally_key ON governance.decision_tally (quarter, outcome);

CREATE TYPE governance.decided_rows AS (
    proposer text, axis_code text, review_mode text, band integer, zone text, status text,
    decided timestamptz, ended timestamptz, n bigint, confidence_sum numeric);

CREATE FUNCTION governance.tally_decisions(changes governance.decided_rows[]) RETURNS void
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

CREATE FUNCTION governance.quarter_of(moment timestamptz) RETURNS timestamptz LANGUAGE sql IMMUTABLE
RETURN date_bin('15 minutes', moment, timestamptz '2000-01-01 00:00+00');

CREATE FUNCTION governance.band_of(confidence numeric) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN CASE WHEN confidence IS NULL THEN -1 ELSE least(floor(confidence * 10), 9) END;

CREATE FUNCTION governance.keep_decision_tallies() RETURNS trigger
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
REVOKE ALL ON FUNCTION governance.keep_decision_tallies, governance.tally_decisions FROM PUBLIC;

CREATE TRIGGER governance_decisions_insert AFTER INSERT ON governance.axis_assignment
    REFERENCING NEW TABLE new_rows EXECUTE FUNCTION governance.keep_decision_tallies();
CREATE TRIGGER governance_decisions_update AFTER UPDATE ON governance.axis_assignment
    REFERENCING OLD TABLE old_rows NEW TABLE new_rows EXECUTE FUNCTION governance.keep_decision_tallies();

-- Gives each axis's oldest candidate in one probe.
CREATE INDEX assignment_axis_age ON governance.axis_assignment (axis_code, created_at)
    WHERE status = 'active' AND zone = 'candidate';
