WITH written AS (
{statement}
)
INSERT INTO {history} ({columns}, history_type, history_date, history_event_id, history_actor, history_user_id,
                       history_channel, history_change_reason, history_request{before_column})
SELECT {columns}, %(history_type)s, statement_timestamp(), %(event_id)s, %(event_actor)s, %(event_actor_id)s,
       %(event_channel)s, nullif(%(event_reason)s, ''), %(event_request_code)s{before}
FROM written
