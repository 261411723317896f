WITH reopened AS (
    UPDATE governance.assurance_finding f SET state = 'open', closed_at = NULL, last_seen = NULL, event_id = NULL
    FROM governance.audit_historicallabel h
    WHERE h.history_id = ANY (%(entries)s::bigint[]) AND f.detector = 'label_orphan' AND f.state = 'closed'
      AND f.key = ROW(h.entity_code, h.label_code)::text COLLATE "C"
    RETURNING f.id
)
UPDATE governance.assurance_detectorstate SET open = open + (SELECT count(*) FROM reopened) WHERE name = 'label_orphan'
