-- Rows that no seal covers, unless they are exactly those of one statement of outside SQL on a table with a trigger.
SELECT h.event
FROM (SELECT history_event_id AS event, count(*) AS size, bool_and(history_channel = 'sql') AS outside
      FROM {table}
      WHERE history_event_id >= %(first)s
        AND NOT EXISTS (SELECT FROM governance.audit_seal s WHERE s.event_id = history_event_id)
      GROUP BY 1) h
LEFT JOIN governance.audit_event e ON e.id = h.event
WHERE e.id IS NULL OR (e.channel = 'sql' AND NOT (%(triggered)s AND h.outside AND h.size = e.row_count))
ORDER BY 1 LIMIT %(most)s
