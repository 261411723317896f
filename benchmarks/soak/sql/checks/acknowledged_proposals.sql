-- An acknowledged call or import wrote the rows that it reported. Any other wrote both its ends, or nothing.
WITH stored AS (
    SELECT a.provenance ->> 'source' AS mark, count(*) AS rows,
           count(*) FILTER (WHERE a.entity_code LIKE 'soak-%') AS ends
    FROM governance.axis_assignment a
    JOIN governance.review_historicalassignment h ON h.id = a.id AND h.history_type = '+'
    -- A merge copies rows, under its request.
    WHERE h.history_request IS NULL
    GROUP BY 1
)
SELECT format('%s %s was %s with %s, but the database has %s rows and %s of its two ends',
              o.kind, mark, o.answer, o.claims, coalesce(s.rows, 0), coalesce(s.ends, 0))
FROM operation o LEFT JOIN stored s USING (mark)
WHERE o.kind IN ('proposal', 'import') AND (o.answer = 'done' OR s.mark IS NOT NULL)
  AND (s.ends = 2 AND s.rows = coalesce((o.claims ->> 'rows')::integer, s.rows)) IS NOT TRUE
