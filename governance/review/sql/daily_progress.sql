SELECT count(*) AS entries,
       coalesce(sum(row_count) FILTER (WHERE action = ANY (%(counted)s)), 0)
       - coalesce(sum((details ->> 'own_decisions')::integer) FILTER (WHERE action = 'assignment.undo'), 0) AS decided
FROM (SELECT * FROM governance.audit_event WHERE actor = %(name)s ORDER BY at DESC, id DESC LIMIT %(most)s) recent
WHERE actor_id = %(user)s AND at >= %(since)s
