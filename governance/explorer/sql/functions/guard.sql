-- Every statement over a source or a resolver runs through explorer_read.

CREATE OR REPLACE FUNCTION governance.explorer_deadline() RETURNS timestamptz LANGUAGE sql
RETURN (SELECT clock_timestamp() + time_limit_ms * interval '1 ms' FROM governance.explorer_settings);

-- Never lengthens the session's own wait, which is what makes the console give way to the host.
CREATE OR REPLACE FUNCTION governance.explorer_limit_lock_wait(milliseconds numeric) RETURNS text LANGUAGE sql
RETURN set_config('lock_timeout', ceil(least(
    greatest(1, milliseconds), nullif(1000 * extract(epoch FROM current_setting('lock_timeout')::interval), 0)))::text, true);

-- Row by row, because a statement cannot start a timer of its own. It stops one row past `most`.
CREATE OR REPLACE FUNCTION governance.explorer_fetch(statement text, most integer, deadline timestamptz) RETURNS jsonb[]
LANGUAGE plpgsql AS $$
DECLARE
    reading refcursor;
    item jsonb;
    items jsonb[] := '{}';
BEGIN
    OPEN reading NO SCROLL FOR EXECUTE statement;
    LOOP
        FETCH reading INTO item;
        IF clock_timestamp() > deadline THEN
            RAISE SQLSTATE 'GX001' USING MESSAGE = 'it did not answer within the time limit', HINT = 'SLOW';
        END IF;
        EXIT WHEN NOT FOUND;
        items := array_append(items, item);
        EXIT WHEN cardinality(items) > most;
    END LOOP;
    CLOSE reading;
    RETURN items;
END $$;

-- Setup gives this function to governance_explorer, which has the rights of governance_reader. Unlike SET ROLE, that
-- cannot be undone from inside. An owner's members can alter or drop its function, so governance_reader cannot own it.
CREATE OR REPLACE FUNCTION governance.explorer_fetch_as_reader(statement text, most integer, deadline timestamptz, path text)
RETURNS jsonb[] LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF current_user <> 'governance_explorer' THEN
        RAISE EXCEPTION 'sources cannot run as governance_explorer until setup is run again';
    END IF;
    PERFORM set_config('search_path', path, true);
    RETURN governance.explorer_fetch(statement, most, deadline);
END $$;

-- Grows whenever this transaction reads one of the relations, under any role. No rollback lowers it.
CREATE OR REPLACE FUNCTION governance.explorer_reads_of(relations oid[]) RETURNS numeric LANGUAGE sql
RETURN (SELECT sum(pg_stat_get_xact_numscans(id) + pg_stat_get_xact_blocks_fetched(id)) FROM unnest(relations) id);

-- Whether a cancellation came from statement_timeout. Anyone else's must stop the whole statement.
CREATE OR REPLACE FUNCTION governance.explorer_timed_out() RETURNS boolean LANGUAGE sql
RETURN clock_timestamp() >= statement_timestamp() + nullif(current_setting('statement_timeout'), '0')::interval;

-- Where the console runs under a role of its own, the views show only tables that this role or the caller can read.
-- Where that role has no grants on the host, the console runs as the schema's owner.
CREATE OR REPLACE FUNCTION governance.explorer_may_publish(source oid) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN has_table_privilege(governance.acting_role(), source, 'SELECT')
        OR has_table_privilege('governance_console', source, 'SELECT')
        OR NOT has_table_privilege('governance_console', 'public.taxonomy', 'SELECT');
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_read(
    source governance.explorer_object, statement text, most integer, deadline timestamptz
) RETURNS jsonb[] LANGUAGE plpgsql SET max_parallel_workers_per_gather = 0 SET cursor_tuple_fraction = 1 AS $$
DECLARE
    private oid[] := governance.explorer_private_relations()
                     || CASE WHEN source.runs_code THEN governance.explorer_private_copies() END;
    reads numeric := governance.explorer_reads_of(private);
    -- Set only under the contract's views, which run with the rights of the schema's owner.
    caller_path text[] := nullif(current_setting('governance.caller_path', true), '');
    items jsonb[];
    status text;
    cause text;
BEGIN
    IF source.runs_code AND NOT current_setting('track_counts')::boolean THEN
        PERFORM governance.explorer_fail('FORBIDDEN', '%s cannot be watched while track_counts is off', source.name);
    ELSIF caller_path IS NOT NULL AND NOT source.runs_code AND NOT governance.explorer_may_publish(source.id) THEN
        PERFORM governance.explorer_fail('NO_PRIVILEGE', '%s: permission denied for the console''s role', source.name);
    END IF;
    BEGIN
        PERFORM set_config('transaction_read_only', 'on', true),
                governance.explorer_limit_lock_wait(1000 * extract(epoch FROM deadline - clock_timestamp()));
        IF source.runs_code THEN
            PERFORM set_config('governance.in_source', 'on', true);
            items := governance.explorer_fetch_as_reader(statement, most, deadline, (
                SELECT concat_ws(', ', string_agg(quote_ident(name), ', '), 'pg_temp')
                FROM unnest(coalesce(caller_path, current_schemas(false))) name WHERE name <> 'governance'));
        ELSE
            items := governance.explorer_fetch(statement, most, deadline);
        END IF;
        -- Rolling back ends read-only mode, and undoes any setting that the source changed.
        RAISE SQLSTATE 'GX002';
    EXCEPTION WHEN query_canceled OR assert_failure OR OTHERS THEN
        IF SQLSTATE = '57014' AND governance.explorer_timed_out() IS NOT TRUE THEN
            RAISE;
        ELSIF SQLSTATE IN ('57014', '55P03', 'GX001') THEN
            status := 'SLOW';
            cause := 'it did not answer within the time limit';
        ELSIF items IS NULL THEN
            status := CASE SQLSTATE WHEN '42501' THEN 'NO_PRIVILEGE' ELSE 'FAILED' END;
            cause := SQLERRM;
        END IF;
    END;

    -- A view or a SECURITY DEFINER function has its owner's rights, which no role of ours can limit.
    -- Its error is dropped with its rows, since a message can quote what was read.
    IF governance.explorer_reads_of(private) <> reads THEN
        PERFORM governance.explorer_fail('FORBIDDEN', '%s reads the console''s own tables', source.name);
    ELSIF status IS NOT NULL THEN
        PERFORM governance.explorer_fail(status, '%s: %s', source.name, cause);
    END IF;
    RETURN items;
END $$;

CREATE OR REPLACE FUNCTION governance.explorer_check_size(name text, size bigint) RETURNS void LANGUAGE sql AS $$
    SELECT governance.explorer_fail('TOO_LARGE', '%s gives more than %s rows', name, most_nodes::text)
    FROM governance.explorer_settings WHERE size > most_nodes
$$;

CREATE OR REPLACE FUNCTION governance.explorer_read_all(source governance.explorer_object, statement text, deadline timestamptz)
RETURNS jsonb[] LANGUAGE plpgsql AS $$
DECLARE
    -- The limit guards against a source that nobody has vetted. Topics were voted in, up to 50,000 at a time.
    most integer := (SELECT greatest(most_nodes, CASE source.name WHEN 'public.taxonomy' THEN 200000 END)
                     FROM governance.explorer_settings);
    items jsonb[];
BEGIN
    statement := format('%s LIMIT %s', statement, most + 1);
    -- Supplied nodes are in a table of the console's, which the guard would refuse.
    items := CASE source.id WHEN 'governance.explorer_adapternode'::regclass
        THEN governance.explorer_fetch(statement, most, deadline)
        ELSE governance.explorer_read(source, statement, most, deadline) END;
    PERFORM governance.explorer_fail('TOO_LARGE', '%s gives more than %s rows', source.name, most::text)
    WHERE cardinality(items) > most;
    RETURN items;
END $$;

-- What an axis's substrate_resolver returns for a node: up to `most` rows, and one more if there are more.
CREATE OR REPLACE FUNCTION governance.explorer_resolve(resolver text, axis_code text, node_code text, most integer)
RETURNS SETOF jsonb LANGUAGE plpgsql AS $$
DECLARE
    source governance.explorer_object := governance.explorer_allowed(resolver, 'resolver');
    arguments text := concat_ws(', ', CASE source.arguments WHEN 2 THEN quote_literal(axis_code) END,
                                quote_literal(node_code));
BEGIN
    RETURN QUERY SELECT unnest(governance.explorer_read(
        source, format('SELECT to_jsonb(s) FROM %s(%s) s', source.name, arguments), most,
        governance.explorer_deadline()));
END $$;
