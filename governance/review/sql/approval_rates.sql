SELECT asked.*, coalesce(seen.approved, 0)::bigint AS approved, coalesce(seen.reviewed, 0)::bigint AS reviewed
FROM (SELECT created_by AS proposer, axis_code, governance.band_of(confidence) AS band, count(*) AS rows
      FROM governance.axis_assignment WHERE id = ANY (%(ids)s::uuid[]) GROUP BY 1, 2, 3) asked
CROSS JOIN LATERAL (
    SELECT sum(n) FILTER (WHERE outcome = 'approved') AS approved, sum(n) AS reviewed
    FROM governance.quality_tally t
    WHERE (t.proposer, t.axis_code, t.band) = (asked.proposer, asked.axis_code, asked.band)
      AND t.review_mode IN ('single', 'sheet')) seen
ORDER BY asked.rows DESC, asked.proposer, asked.axis_code, asked.band DESC
