-- Lists the codes that an entry touched, so that the trail finds it without reading its rows.
CREATE OR REPLACE FUNCTION governance.note_mentions(event bigint, histories text[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    source text;
    sources text := 'SELECT unnest(ARRAY[axis_code, request_code, subject]) FROM governance.audit_event WHERE id = $1';
BEGIN
    FOR source IN
        SELECT format('SELECT unnest(ARRAY[%1$s]::text[])'
                      ' FROM (SELECT DISTINCT %1$s FROM governance.%2$I WHERE history_event_id = $1) touched',
                      string_agg(quote_ident(attname), ', '), history)
        FROM unnest(histories) history
        JOIN pg_attribute ON attrelid = format('governance.%I', history)::regclass
        WHERE attname IN ('axis_code', 'node_ref', 'label_code', 'code', 'replaced_by', 'source_code', 'target_code')
        GROUP BY history
        UNION ALL
        -- A first vote or a note names only its assignment.
        SELECT format('SELECT unnest(ARRAY[axis_code, node_ref]) FROM governance.axis_assignment WHERE id = ANY (ARRAY('
                      'SELECT assignment_id FROM governance.%I WHERE history_event_id = $1))', history)
        FROM unnest(histories) history
        JOIN pg_attribute ON attrelid = format('governance.%I', history)::regclass AND attname = 'assignment_id'
        UNION ALL
        -- A council request concerns each topic that it names, such as the one that a merge leads into.
        SELECT 'SELECT t.code FROM governance.audit_event e JOIN public.approval_requests r ON r.code = e.request_code'
               ' CROSS JOIN jsonb_path_query(r.proposed_action::jsonb, ''lax $.*'') named'
               ' JOIN public.taxonomy t ON t.code = named #>> ''{}'' WHERE e.id = $1'
        FROM governance.audit_event WHERE id = event AND starts_with(action, 'request.')
    LOOP
        sources := sources || ' UNION ALL ' || source;
    END LOOP;
    -- The cut keeps a long subject within what an index can hold.
    EXECUTE format('INSERT INTO governance.audit_mention (code, at, event_id)'
                   ' SELECT DISTINCT left(found.code, 500), e.at, e.id FROM (%s) found (code), governance.audit_event e'
                   ' WHERE e.id = $1 AND found.code <> ''''', sources) USING event;
END $$;
