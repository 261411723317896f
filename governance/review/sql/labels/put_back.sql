-- A label comes back under its own id, so that its history still says who first put it there.
INSERT INTO public.entity_labels (id, entity_code, label_code, assigned_by, rule_id, assigned_at) OVERRIDING SYSTEM VALUE
SELECT id, entity_code, label_code, assigned_by, rule_id, assigned_at
FROM governance.audit_historicallabel WHERE history_event_id = ANY (%(events)s::bigint[]) AND history_type = '-'
ORDER BY entity_code, label_code
ON CONFLICT DO NOTHING
RETURNING *
