CREATE OR REPLACE FUNCTION governance.refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is refused: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0];
END $$;

CREATE OR REPLACE PROCEDURE governance.make_append_only(target regclass) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TRIGGER governance_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %s'
                   ' EXECUTE FUNCTION governance.refuse(''the record is append-only'')', target);
END $$;

-- Copies the rows that a statement wrote into the history table that the trigger's argument names.
CREATE OR REPLACE FUNCTION governance.record_history() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    history regclass := format('governance.%I', TG_ARGV[0]);
    event jsonb := governance.current_event();
    outside boolean := event IS NULL;
    moment timestamptz := clock_timestamp();
    columns text;
    source text := CASE TG_OP WHEN 'DELETE' THEN 'old_rows' ELSE 'new_rows' END;
    written bigint;
BEGIN
    IF TG_TABLE_SCHEMA <> 'governance' AND (TG_TABLE_SCHEMA, TG_TABLE_NAME) <> ('public', 'axis_registry') THEN
        RAISE insufficient_privilege USING MESSAGE = format('%s is not a table of the console', TG_TABLE_NAME);
    END IF;
    SELECT string_agg(quote_ident(attname), ', ') INTO columns FROM pg_attribute
    WHERE attrelid = history AND attnum > 0 AND NOT attisdropped AND attname NOT LIKE 'history\_%';
    IF outside THEN
        event := jsonb_build_object('id', nextval('governance.audit_event_id_seq'),
                                    'actor', governance.acting_role(), 'channel', 'sql');
        IF TG_OP = 'UPDATE' THEN
            source := format('(SELECT %1$s FROM new_rows EXCEPT SELECT %1$s FROM old_rows) changed', columns);
        END IF;
    END IF;

    EXECUTE format(
        'INSERT INTO %1$s (%2$s, history_type, history_date, history_event_id, history_actor, history_user_id,'
        '                  history_channel, history_change_reason, history_request)'
        ' SELECT %2$s, $1, $2, $3, $4, $5, $6, $7, $8 FROM %3$s', history, columns, source)
    USING CASE TG_OP WHEN 'INSERT' THEN '+' WHEN 'UPDATE' THEN '~' ELSE '-' END, moment,
          (event ->> 'id')::bigint, event ->> 'actor', (event ->> 'actor_id')::integer, event ->> 'channel',
          nullif(event ->> 'reason', ''), event ->> 'request_code';
    GET DIAGNOSTICS written = ROW_COUNT;

    IF outside AND written > 0 THEN
        INSERT INTO governance.audit_event (id, at, action, actor, channel, subject, row_count, details)
        VALUES ((event ->> 'id')::bigint, moment, 'sql.' || lower(TG_OP), event ->> 'actor', 'sql', TG_TABLE_NAME,
                written, jsonb_build_object('login', session_user));
        PERFORM governance.note_mentions((event ->> 'id')::bigint, ARRAY[TG_ARGV[0]]);
    END IF;
    RETURN NULL;
END $$;

CREATE OR REPLACE PROCEDURE governance.attach_history(target regclass, history text) LANGUAGE plpgsql AS $$
DECLARE
    operation text;
    transitions text;
BEGIN
    FOR operation, transitions IN VALUES ('insert', 'NEW TABLE new_rows'), ('delete', 'OLD TABLE old_rows'),
                                         ('update', 'OLD TABLE old_rows NEW TABLE new_rows') LOOP
        EXECUTE format('CREATE OR REPLACE TRIGGER governance_history_%1$s AFTER %1$s ON %2$s REFERENCING %3$s'
                       ' EXECUTE FUNCTION governance.record_history(%4$L)', operation, target, transitions, history);
    END LOOP;
    EXECUTE format('CREATE OR REPLACE TRIGGER governance_history_truncate BEFORE TRUNCATE ON %s'
                   ' EXECUTE FUNCTION governance.refuse(''it would leave no history'')', target);
    CALL governance.make_append_only(format('governance.%I', history));
END $$;
