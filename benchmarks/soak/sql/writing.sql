-- Open transactions of a batch, or of an import, that have already written assignments and their history.
SELECT a.backend_xid::text, a.application_name
FROM pg_stat_activity a JOIN pg_locks l USING (pid)
WHERE l.relation = 'governance.review_historicalassignment'::regclass AND l.mode = 'RowExclusiveLock'
  AND a.backend_xid IS NOT NULL
  AND CASE %(work)s
      WHEN 'import' THEN a.application_name LIKE 'soak-%%'
      WHEN 'batch' THEN EXISTS (SELECT FROM pg_locks b
                                WHERE b.pid = a.pid AND b.relation = 'governance.review_batch'::regclass) END
