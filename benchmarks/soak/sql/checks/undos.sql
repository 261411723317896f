-- An acknowledged undo is recorded under its reviewer, and a refused one is not. It takes back an entry of that
-- reviewer's, once, and leaves each row as it was before that entry.
WITH undone AS (
    SELECT u.id, u.actor, u.request_code, e.id AS entry, e.actor AS entry_actor
    FROM governance.audit_event u
    CROSS JOIN jsonb_array_elements_text(u.details -> 'entries') entry
    LEFT JOIN governance.audit_event e ON e.id = entry::bigint
    WHERE u.action = 'assignment.undo'
)
SELECT format('Undo %s was acknowledged, but is not recorded', o.mark) FROM operation o
WHERE o.kind = 'undo' AND o.answer = 'done'
  AND NOT EXISTS (SELECT FROM undone u WHERE u.request_code = o.claims ->> 'request' AND u.actor = o.actor)
UNION ALL
SELECT format('%s has more undos recorded than were not refused', actor) FROM undone u GROUP BY actor
HAVING count(DISTINCT id) > (SELECT count(*) FROM operation o WHERE o.kind = 'undo' AND o.actor = u.actor AND o.answer <> 'refused')
UNION ALL
SELECT format('Entry %s was undone twice, or by someone else', entry) FROM undone GROUP BY entry
HAVING count(*) > 1 OR bool_or(actor IS DISTINCT FROM entry_actor)
UNION ALL
SELECT format('Undo %s did not restore assignment %s', u.request_code, h.id)
FROM undone u
JOIN governance.review_historicalassignment h ON h.history_event_id = u.entry
CROSS JOIN LATERAL (SELECT * FROM governance.review_historicalassignment
                    WHERE id = h.id AND history_id < h.history_id ORDER BY history_id DESC LIMIT 1) was
LEFT JOIN governance.review_historicalassignment back ON back.history_event_id = u.id AND back.id = h.id
WHERE (back.zone, back.status, back.review_decision_ref, back.confidence) IS DISTINCT FROM
      (was.zone, was.status, was.review_decision_ref, was.confidence)
