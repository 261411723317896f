SELECT width_bucket(quarter, %(starts)s::timestamptz[]) AS day, outcome, sum(n)::bigint AS n
FROM governance.decision_tally
WHERE quarter >= %(from)s AND quarter < %(to)s
GROUP BY 1, 2
