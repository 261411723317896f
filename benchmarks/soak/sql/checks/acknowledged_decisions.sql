-- An acknowledged decision is in the history, the rows and the votes, under its reviewer. A refused one is nowhere.
-- One whose answer was lost is either. A decision stands, unless a later entry undid it or reopened its row.
WITH stored AS (
    SELECT e.reason AS mark, e.actor, e.action, e.request_code, count(*) AS rows, min(a.id::text) AS id,
           bool_and(CASE e.action WHEN 'assignment.approve' THEN a.zone = 'approved'
                                  WHEN 'assignment.reopen' THEN h.status = 'active' AND h.zone <> 'approved'
                    ELSE a.status = 'retracted' AND a.review_decision_ref = e.request_code END
                    OR EXISTS (SELECT FROM governance.review_historicalassignment later
                               JOIN governance.audit_event back ON back.id = later.history_event_id
                               WHERE later.id = h.id AND later.history_id > h.history_id
                                 AND back.action IN ('assignment.undo', 'assignment.reopen'))) AS stands
    FROM governance.audit_event e
    JOIN governance.review_historicalassignment h
        ON h.history_event_id = e.id AND (h.review_decision_ref = e.request_code OR e.action = 'assignment.reopen')
    JOIN governance.axis_assignment a ON a.id = h.id
    GROUP BY e.id
)
SELECT format('%s %s was %s, but the database has %s', o.kind, mark, o.answer, coalesce(to_json(s)::text, 'nothing'))
FROM operation o LEFT JOIN stored s USING (mark)
WHERE o.kind IN ('decision', 'batch') AND (o.answer = 'done' OR s.mark IS NOT NULL)
  AND (o.answer <> 'refused' AND s.stands AND s.actor = o.actor AND s.rows = (o.claims ->> 'rows')::integer
       AND s.action = 'assignment.' || (o.claims ->> 'decision') AND s.id = coalesce(o.claims ->> 'id', s.id)
       AND s.request_code = coalesce(o.claims ->> 'request', s.request_code)) IS NOT TRUE
UNION ALL
SELECT format('The vote of %s %s is missing', kind, mark) FROM operation
WHERE kind IN ('decision', 'batch', 'vote') AND answer = 'done'
  AND NOT EXISTS (SELECT FROM public.apr_approvals WHERE rationale = mark)
