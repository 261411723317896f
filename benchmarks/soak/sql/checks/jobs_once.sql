-- A job that is done left one audit entry, or one scan. Any other left none.
SELECT format('Job %s is %s, with %s entries', j.id, j.state, e.entries)
FROM governance.jobs_job j
CROSS JOIN LATERAL (SELECT count(*) AS entries FROM governance.audit_event WHERE reason = j.args ->> 'reason') e
WHERE j.kind IN ('resolve_findings', 'act_on_request', 'cast_vote') AND e.entries <> (j.state = 'done')::integer
UNION ALL
SELECT format('%s was shown as done, but has no such job', mark) FROM operation
WHERE kind = 'job' AND answer = 'done'
  AND NOT EXISTS (SELECT FROM governance.jobs_job WHERE args ->> 'reason' = mark AND state = 'done')
UNION ALL
SELECT format('%s scan jobs are done, but there are %s scans', jobs, scans)
FROM (SELECT count(*) AS jobs FROM governance.jobs_job WHERE kind = 'scan' AND state = 'done') j,
     (SELECT count(*) AS scans FROM governance.assurance_scan WHERE actor = 'clerk') s
WHERE jobs <> scans
UNION ALL
SELECT format('Job %s broke', id) FROM governance.jobs_job WHERE error ~ '^(An error in the console|The database reported)'
