SELECT s.position, d.*, e.at, e.actor AS decided_by, e.reason
FROM (SELECT position, event_id FROM governance.audit_seal
      WHERE position BETWEEN %(position)s AND %(last)s ORDER BY position OFFSET 0) s
CROSS JOIN LATERAL (SELECT at, actor, reason, action FROM governance.audit_event WHERE id = s.event_id OFFSET 0) e
CROSS JOIN LATERAL (
    (SELECT 0 AS part, h.history_id, 'assignment' AS subject,
            CASE WHEN e.action = 'assignment.confirm' THEN 'confirmed'
                 WHEN h.status = 'active' THEN CASE h.zone WHEN 'approved' THEN 'approved' ELSE 'reopened' END
                 WHEN h.status = 'superseded' AND h.zone <> 'approved' AND h.superseded_by IS NULL THEN 'withdrawn'
                 WHEN h.status = 'superseded' THEN 'replaced'
                 WHEN h.zone = 'approved' THEN 'retracted' ELSE 'rejected' END AS decision,
            h.axis_code, coalesce(h.history_request, h.review_decision_ref) AS request_code,
            json_build_object('id', h.id, 'revision', h.revision, 'entity_collection', h.entity_collection,
                              'entity_code', h.entity_code, 'node_ref', h.node_ref, 'created_by', h.created_by) AS assignment,
            NULL::json AS request
     FROM governance.review_historicalassignment h
     -- An import decides nothing, and may have a million rows.
     WHERE e.action NOT IN ('assignment.import', 'assignment.propose')
       AND (s.position > %(position)s OR %(part)s = 0)
       -- Given an equality, or a filter that looks rare, the planner would leave the index of entries.
       AND (h.history_event_id, h.history_id) > (s.event_id, CASE s.position WHEN %(position)s THEN %(row)s ELSE 0 END)
       AND h.history_event_id < s.event_id + 1
       AND CASE WHEN h.zone = 'approved' OR e.action IN ('assignment.undo', 'assignment.reopen', 'assignment.withdraw')
                THEN true ELSE h.status = 'retracted' END
       AND CASE WHEN h.created_by <> %(proposer)s OR h.axis_code <> %(axis)s THEN false ELSE true END
     ORDER BY h.history_event_id, h.history_id LIMIT %(limit)s)
    UNION ALL
    (SELECT 1, m.history_id, 'request', m.outcome, m.axis_code,
            (SELECT code FROM public.approval_requests WHERE id = m.request_id), NULL,
            json_build_object('kind', m.kind, 'target', m.target, 'proposer', m.proposer)
     FROM governance.council_historicalmotion m
     WHERE m.history_event_id = s.event_id AND m.outcome <> 'open'
       AND (%(proposer)s::text IS NULL OR m.proposer = %(proposer)s) AND (%(axis)s::text IS NULL OR m.axis_code = %(axis)s)
       AND (s.position, 1, m.history_id) > (%(position)s, %(part)s, %(row)s))
) d
ORDER BY s.position, d.part, d.history_id
LIMIT %(limit)s
