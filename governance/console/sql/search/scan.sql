-- Once time is up every row passes, marked as late. That fills the limit and ends the scan with its hits kept.
SELECT key::text, name, code, state, late
FROM (SELECT *, concat_ws(' ', name, code) AS words,
             clock_timestamp() > statement_timestamp() + %(milliseconds)s * interval '1 millisecond' AS late
      FROM ({source}) source) timed
WHERE late OR CASE WHEN octet_length(words) = length(words) THEN lower(words COLLATE "C")
                   ELSE governance.fold(words) END LIKE ALL (%(patterns)s)
LIMIT %(most)s
