-- Open transactions of a batch, or of an import, that have already written assignments and their history,
-- or of a job that has locked or written rows and will need the ledger.
SELECT a.backend_xid::text, a.application_name
FROM pg_stat_activity a JOIN pg_locks l USING (pid)
WHERE l.relation = 'governance.review_historicalassignment'::regclass AND l.mode = 'RowExclusiveLock'
  AND a.backend_xid IS NOT NULL
  AND CASE %(work)s
      WHEN 'import' THEN a.application_name LIKE 'soak-%%'
      -- A batch that has become a job is out of reach of a fault in the web processes.
      WHEN 'batch' THEN a.application_name = 'web'
          AND EXISTS (SELECT FROM pg_locks b
                      WHERE b.pid = a.pid AND b.relation = 'governance.review_batch'::regclass) END
UNION ALL
SELECT a.backend_xid::text, a.application_name
FROM governance.jobs_job j
JOIN pg_locks l ON l.locktype = 'advisory' AND l.objid = hashtext('job:' || j.id)::oid
JOIN pg_stat_activity a USING (pid)
WHERE %(work)s = 'job' AND j.state = 'running' AND a.backend_xid IS NOT NULL
  -- These can commit without the ledger: a scan always, and a batch when it ends in a new preview.
  AND j.kind NOT IN ('scan', 'commit_batch')
  -- A job that is refused needs no ledger, so one is sure to be held only once it has begun its audit entry.
  AND EXISTS (SELECT FROM pg_locks e WHERE e.pid = a.pid AND e.relation = 'governance.audit_event_id_seq'::regclass)
