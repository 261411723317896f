-- Adds the paperwork of `decisions` earlier single approvals by 20 reviewers, a minute apart: each one's request,
-- vote, their history, audit entry and seal. The seals are not chained, so the ledger no longer verifies.
CREATE TEMPORARY TABLE past AS
SELECT n, nextval('governance.audit_event_id_seq') AS event, nextval('public.approval_requests_id_seq') AS request,
       'PAST-' || n AS code, 'reviewer_' || mod(n, 20) AS actor, 'T-' || 1 + mod(n, 130) AS topic,
       'bulk_' || mod(n, 140) || '::' || n AS entity, now() - (1440 + %(decisions)s - n) * interval '1 minute' AS at
FROM generate_series(1, %(decisions)s) n;

WITH filed AS (
    INSERT INTO public.approval_requests (id, code, request_type, title, proposed_action, source, status, reviewed_by,
        date_created, action, target_collection, target_entity_code, source_context, proposed_action_code)
    SELECT request, past.code, request_type, 'Approve ' || topic || ' for ' || entity, proposed_action, source, status,
           actor, at, action, target_collection, entity, source_context, proposed_action_code
    FROM past, (SELECT * FROM public.approval_requests WHERE proposed_action ->> 'count' = '1' LIMIT 1) model
    RETURNING *
)
INSERT INTO governance.audit_historicalrequest (id, code, title, proposed_action, source, status, target_collection,
    history_type, history_date, history_event_id, history_actor, history_channel, history_request)
SELECT id, past.code, title, proposed_action, source, status, target_collection, '+', at, event, actor, 'web', past.code
FROM filed JOIN past ON past.request = filed.id;

WITH voted AS (
    INSERT INTO public.apr_approvals (apr_id, approver, approver_type, decision, rationale, created_at)
    SELECT request, actor, 'human', 'approve', 'Reviewed singly.', at FROM past
    RETURNING *
)
INSERT INTO governance.audit_historicalvote (id, apr_id, approver, approver_type, decision, rationale, created_at,
    history_type, history_date, history_event_id, history_actor, history_channel, history_request)
SELECT voted.*, '+', at, event, actor, 'web', code FROM voted JOIN past ON past.request = voted.apr_id;

INSERT INTO governance.audit_event (id, at, action, actor, channel, request_code, axis_code, subject, row_count, details)
SELECT event, at, 'assignment.approve', actor, 'web', code, %(axis)s, entity, 1, '{"mode": "single"}' FROM past;

INSERT INTO governance.audit_mention (code, at, event_id)
SELECT unnest(ARRAY[%(axis)s, topic, code, entity]), at, event FROM past;

INSERT INTO governance.audit_seal (position, event_id, covers, previous, hash)
SELECT n + (SELECT max(position) FROM governance.audit_seal), event, '{}', '', md5(code) FROM past;
