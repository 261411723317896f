INSERT INTO public.entity_labels (id, entity_code, label_code, assigned_by, rule_id, assigned_at)
OVERRIDING SYSTEM VALUE
SELECT id, entity_code, label_code, assigned_by, rule_id, assigned_at FROM governance.audit_historicallabel
WHERE history_id = ANY (%(entries)s::bigint[])
ORDER BY entity_code, label_code
RETURNING *
