-- The host's live requests and votes. Existing seals depend on these lists of columns, so they never change.
SELECT r.id, r.code, r.status::pg_catalog.text IN ('applied', 'rejected', 'expired') AS closed,
       pg_catalog.encode(pg_catalog.sha256(pg_catalog.record_send(ROW(
           ARRAY[r.code, r.request_type, r.title, r.evidence, r.source, r.action, r.target_collection,
                 r.target_entity_code, r.proposed_action_code]::pg_catalog.text[],
           ARRAY[r.current_state, r.proposed_action, r.source_context]::pg_catalog.jsonb[],
           r.date_created{as_sealed}))), 'hex') AS content,
       pg_catalog.encode(pg_catalog.sha256(pg_catalog.record_send(ROW(
           ARRAY[r.status, r.priority, r.reviewed_by, r.review_note]::pg_catalog.text[],
           r.reviewed_at{as_sealed}, r.applied_at{as_sealed}))), 'hex') AS outcome,
       (SELECT coalesce(pg_catalog.json_object_agg(v.id, pg_catalog.encode(pg_catalog.sha256(pg_catalog.record_send(ROW(
                   ARRAY[v.approver, v.approver_type, v.decision, v.rationale]::pg_catalog.text[],
                   v.created_at{as_sealed}))), 'hex')), '{}')
        FROM public.apr_approvals v WHERE v.apr_id = r.id) AS votes,
       (SELECT h.history_event_id FROM governance.audit_historicalrequest h WHERE h.id = r.id
        ORDER BY h.history_id DESC LIMIT 1) AS last_written_by
FROM public.approval_requests r
WHERE r.id = ANY (%s::bigint[])
