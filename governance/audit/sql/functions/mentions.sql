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
        WHERE attname IN ('axis_code', 'node_ref', 'label_code', 'code')
        GROUP BY history
    LOOP
        sources := sources || ' UNION ALL ' || source;
    END LOOP;
    -- The cut keeps a long subject within what an index can hold.
    EXECUTE format('INSERT INTO governance.audit_mention (code, at, event_id)'
                   ' SELECT DISTINCT left(found.code, 500), e.at, e.id FROM (%s) found (code), governance.audit_event e'
                   ' WHERE e.id = $1 AND found.code <> ''''', sources) USING event;
END $$;
