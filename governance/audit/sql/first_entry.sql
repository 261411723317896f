-- The audit entry under which an assignment was inserted.
SELECT id, at, action, actor, channel, subject, details FROM governance.audit_event
WHERE id = (SELECT history_event_id FROM governance.review_historicalassignment
            WHERE id = %s AND history_type = '+' LIMIT 1)
