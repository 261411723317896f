-- With "=", the planner may walk the primary key through a million other rows. This order fits one index only.
SELECT '{name}' AS name, history_id AS first,
       (SELECT history_id FROM {table} WHERE history_event_id <= %(event)s
        ORDER BY history_event_id DESC, history_id DESC LIMIT 1) AS last
FROM (SELECT history_event_id, history_id FROM {table} WHERE history_event_id >= %(event)s
      ORDER BY history_event_id, history_id LIMIT 1) nearest
WHERE history_event_id = %(event)s
