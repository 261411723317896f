-- Moves every time that this transaction has written, and that has not been moved yet, back by `demo.days`.
-- Triggers are off meanwhile, which only a superuser can arrange: they would refuse, or record, these updates.
DO $$
DECLARE
    back interval := current_setting('demo.days')::integer * interval '24 hours';
    -- A time in the future is a deadline, which stays.
    fresh tstzrange := tstzrange(now(), clock_timestamp(), '[]');
    target record;
BEGIN
    SET LOCAL session_replication_role = replica;
    FOR target IN
        SELECT attrelid::regclass AS name,
               string_agg(format('%I = %s', attname, CASE atttypid
                   WHEN 'timestamptz'::regtype THEN format(moved, quote_ident(attname))
                   ELSE format('CASE WHEN lower(%1$I) IS NULL THEN %1$I ELSE tstzrange(%2$s, %3$s) END', attname,
                               format(moved, format('lower(%I)', attname)), format(moved, format('upper(%I)', attname)))
               END), ', ') AS changes,
               string_agg(format(CASE atttypid WHEN 'timestamptz'::regtype THEN '%1$I <@ $1'
                                 ELSE 'lower(%1$I) <@ $1 OR upper(%1$I) <@ $1' END, attname), ' OR ') AS is_fresh
        FROM pg_attribute JOIN pg_class c ON c.oid = attrelid,
             (VALUES ('CASE WHEN %1$s <@ $1 THEN %1$s - $2 ELSE %1$s END')) pattern (moved)
        WHERE atttypid IN ('timestamptz'::regtype, 'tstzrange'::regtype) AND attgenerated = '' AND NOT attisdropped
          AND relkind = 'r' AND relnamespace IN ('public'::regnamespace, 'governance'::regnamespace)
          AND attrelid <> 'governance.decision_tally'::regclass AND pg_relation_size(attrelid) > 0
        GROUP BY attrelid
    LOOP
        EXECUTE format('UPDATE %s SET %s WHERE %s', target.name, target.changes, target.is_fresh) USING fresh, back;
    END LOOP;
    -- Its times are rounded down to a quarter of an hour, so they may be before the transaction began.
    UPDATE governance.decision_tally SET quarter = quarter - back WHERE quarter > now() - interval '15 minutes';
    SET LOCAL session_replication_role = DEFAULT;
END $$
