-- The noted requests, and those among the newest rows, which may not have been noted yet.
(SELECT request_id AS id FROM governance.council_otherrequest o
 WHERE request_id > %(above)s AND request_id < %(below)s
   AND (SELECT true FROM public.approval_requests r WHERE r.id = o.request_id)
 ORDER BY 1 {direction} LIMIT %(limit)s)
UNION
SELECT id FROM (SELECT id, source FROM public.approval_requests ORDER BY id DESC LIMIT %(recent)s) newest
WHERE source IS DISTINCT FROM %(source)s AND id > %(above)s AND id < %(below)s
ORDER BY 1 {direction} LIMIT %(limit)s
