-- A label is the console's if the console's history has it, whatever its `assigned_by` says. One that the console
-- only put back is still its first writer's.
SELECT by_console, CASE WHEN NOT by_console THEN assigned_by END AS assigned_by, rule, count(*) AS labels
FROM (SELECT l.assigned_by::text, coalesce(r.name::text, '#' || l.rule_id) AS rule,
             coalesce((SELECT h.history_type = '+' FROM governance.audit_historicallabel h
                       WHERE h.id = l.id AND h.entity_code = l.entity_code ORDER BY h.history_id LIMIT 1),
                      false) AS by_console
      FROM public.entity_labels l LEFT JOIN public.label_rules r ON r.id = l.rule_id
      WHERE l.id = ANY (%(ids)s::bigint[])) written
GROUP BY 1, 2, 3
ORDER BY labels DESC, 1, 2, 3
