SELECT width_bucket(at, %(starts)s::timestamptz[]) AS day, action, sum(row_count)::bigint AS rows, count(*) AS entries
FROM (SELECT at, action, actor_id, row_count FROM governance.audit_event
      WHERE actor = %(name)s AND at >= %(since)s ORDER BY at DESC, id DESC LIMIT %(most)s) recent
WHERE actor_id = %(user)s
GROUP BY 1, 2
