-- Readies an entry for its seal: notes the codes that it mentions, and says which of these history tables and which
-- of the host's requests it wrote. It sets no search path, because the host's deferred triggers run inside it.
CREATE OR REPLACE FUNCTION governance.close_entry(
    event bigint, its_request text, histories text[], OUT written text[], OUT requests bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    history text;
    target regclass;
    nearest bigint;
BEGIN
    -- Deferred checks and triggers may wait for rows, or change them.
    SET CONSTRAINTS ALL IMMEDIATE;
    written := '{}';
    FOREACH history IN ARRAY histories LOOP
        target := pg_catalog.format('governance.%I', history);
        -- Most of the tables are untouched, and planning a query for each would cost more than the rest of the seal.
        CONTINUE WHEN pg_catalog.current_setting('track_counts')::boolean
                  AND pg_catalog.pg_stat_get_xact_tuples_inserted(target) = 0;
        -- With "=", the planner may walk the primary key through a million other rows.
        EXECUTE pg_catalog.format('SELECT history_event_id FROM %s WHERE history_event_id >= $1'
                                  ' ORDER BY history_event_id, history_id LIMIT 1', target)
        INTO nearest USING event;
        IF nearest = event THEN
            written := written || history;
        END IF;
    END LOOP;
    PERFORM governance.note_mentions(event, written);
    -- EXECUTE plans it anew. A plan that was kept while these tables were small would go on reading them whole.
    EXECUTE 'SELECT ARRAY(SELECT id FROM governance.audit_historicalrequest WHERE history_event_id = $1'
            ' UNION SELECT apr_id FROM governance.audit_historicalvote WHERE history_event_id = $1'
            ' UNION SELECT id FROM public.approval_requests WHERE code = $2 AND source = ''axis-console'')'
    INTO requests USING event, its_request;
END $$;
