-- Once time is up every row passes, marked as late. That fills the limit and ends the scan with its hits kept.
SELECT key::text, name, code, state, late
FROM (SELECT *, clock_timestamp() > statement_timestamp() + %(milliseconds)s * interval '1 millisecond' AS late
      FROM ({source}) source) timed
WHERE late OR concat_ws(' ', name, code) ~ ALL (%(patterns)s::text[])
LIMIT %(most)s
