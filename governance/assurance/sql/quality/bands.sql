SELECT proposer, axis_code, review_mode, band, outcome, sum(n)::bigint AS n, sum(confidence_sum) AS confidence_sum
FROM governance.quality_tally
WHERE proposer = coalesce(%(proposer)s, proposer) AND axis_code = coalesce(%(axis)s, axis_code)
GROUP BY 1, 2, 3, 4, 5
HAVING sum(n) > 0
ORDER BY 1, 2, 4
