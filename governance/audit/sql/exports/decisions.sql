-- `words` are in the reader's language. `named` has a title and a topic for each row that kept no words of its own.
WITH given (words, named, event_ids, undoing) AS MATERIALIZED (SELECT %s::jsonb, %s::jsonb, %s::bigint[], %s::text[]),
entry AS (
    SELECT e.id, e.action, e.actor, words -> 'reasons' ->> e.reason AS reason, e.request_code,
           to_char(e.at, 'YYYY-MM-DD HH24:MI:SS') AS at,
           CASE WHEN e.details -> 'override' = 'true'
                THEN replace(words ->> 'overriding', '%%(manner)s', plain.manner) ELSE plain.manner END AS manner,
           (SELECT string_agg(v.approver, ', ' ORDER BY v.id)
            FROM public.approval_requests r JOIN public.apr_approvals v ON v.apr_id = r.id
            WHERE r.code = e.request_code) AS seats,
           (SELECT position FROM governance.audit_seal WHERE event_id = e.id) AS position
    FROM given, unnest(event_ids) WITH ORDINALITY page (id, place) JOIN governance.audit_event e USING (id),
         LATERAL (SELECT coalesce(CASE WHEN e.action <> ALL (undoing) THEN words -> 'modes' ->> (e.details ->> 'mode') END,
                                  words -> 'actions' ->> e.action) AS manner) plain
    ORDER BY page.place
)
SELECT entry.at,
       words ->> CASE WHEN h.status = 'retracted' AND h.zone = 'approved' THEN 'retracted'
                      WHEN h.status = 'retracted' THEN 'rejected'
                      WHEN h.zone <> 'approved' THEN 'returned'
                      WHEN entry.action = 'assignment.confirm' THEN 'confirmed' ELSE 'approved' END,
       coalesce(nullif(h.entity_title, ''), named -> h.history_id::text ->> 0),
       CASE WHEN h.topic_name <> '' THEN {topic_name} ELSE named -> h.history_id::text ->> 1 END,
       h.created_by, entry.actor, entry.reason, entry.manner, entry.seats,
       h.entity_code, h.node_ref, h.axis_code, entry.request_code, entry.position
FROM given, entry, LATERAL ({decided}) h
