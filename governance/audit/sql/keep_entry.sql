-- Writes an audit entry, and tells the history triggers that what follows belongs to the entry around it, if any.
INSERT INTO governance.audit_event
    (id, action, actor, actor_id, channel, reason, request_code, axis_code, subject, row_count, details)
VALUES (%(id)s, %(action)s, %(actor)s, %(actor_id)s, %(channel)s, %(reason)s, %(request_code)s, %(axis_code)s,
        %(subject)s, %(row_count)s, %(details)s)
RETURNING set_config('governance.event', %(outer)s, true)
