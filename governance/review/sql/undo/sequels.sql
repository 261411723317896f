-- For each row that no longer stands as the entry left it, the first later entry that changed it.
-- OFFSET 0 keeps the look-up of each row a probe by its key.
SELECT e.id, e.action, e.actor, e.at, e.request_code, e.reason, changed.count, sum(changed.count) OVER () AS total
FROM (SELECT later.history_event_id, count(*)
      FROM governance.review_historicalassignment h
      CROSS JOIN LATERAL (SELECT * FROM governance.axis_assignment WHERE id = h.id OFFSET 0) a
      CROSS JOIN LATERAL (
          SELECT history_event_id FROM governance.review_historicalassignment n
          WHERE n.id = h.id AND n.history_id > h.history_id
            AND (n.zone, n.status, n.review_decision_ref) IS DISTINCT FROM (h.zone, h.status, h.review_decision_ref)
          ORDER BY n.history_id LIMIT 1) later
      WHERE h.history_event_id = %(event)s AND h.status <> 'superseded'
        AND (a.zone, a.status, a.review_decision_ref) IS DISTINCT FROM (h.zone, h.status, h.review_decision_ref)
      GROUP BY 1) changed
JOIN governance.audit_event e ON e.id = changed.history_event_id
ORDER BY e.id
LIMIT %(most)s
