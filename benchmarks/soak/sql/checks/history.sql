-- Each assignment is what its latest history row says.
SELECT format('Assignment %s differs from its history', id)
FROM governance.axis_assignment a
FULL JOIN (SELECT DISTINCT ON (id) * FROM governance.review_historicalassignment ORDER BY id, history_id DESC) h USING (id)
WHERE (a.node_ref, a.zone, a.status, a.revision, a.review_decision_ref, a.superseded_by, a.valid_time) IS DISTINCT FROM
      (h.node_ref, h.zone, h.status, h.revision, h.review_decision_ref, h.superseded_by, h.valid_time)
