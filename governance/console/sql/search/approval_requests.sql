-- The council's requests, other tools' and the newest. The console's older decisions on assignments are left
-- out: they far outnumber the rest, and their titles hold only codes.
-- OFFSET 0 keeps the planner from joining by a scan of the host's whole table.
SELECT r.code AS key, coalesce(wanted.title, r.title) AS name, r.code, r.status AS state
FROM ((SELECT request_id, titles ->> %(language)s AS title FROM governance.council_motion ORDER BY 1 DESC)
      UNION ALL
      (SELECT id, NULL FROM (SELECT id FROM public.approval_requests ORDER BY id DESC LIMIT %(recent)s) newest
       WHERE NOT EXISTS (SELECT FROM governance.council_motion WHERE request_id = id)
         AND NOT EXISTS (SELECT FROM governance.council_otherrequest WHERE request_id = id))
      UNION ALL
      (SELECT request_id, NULL FROM governance.council_otherrequest ORDER BY 1 DESC)) wanted
CROSS JOIN LATERAL (SELECT code, title, status FROM public.approval_requests
                    WHERE id = wanted.request_id AND code IS NOT NULL OFFSET 0) r
