-- Of an entity's two labels, one goes. The survivor may be retractable only if both were, so a label
-- that a promotion did not put there outlives one that it did. See review/sql/labels/removable.sql.
DELETE FROM public.entity_labels
WHERE id IN (
    SELECT CASE WHEN promoted.ids = ARRAY[kept.id] THEN kept.id ELSE moved.id END
    FROM public.entity_labels moved
    JOIN public.entity_labels kept ON kept.entity_code = moved.entity_code AND kept.label_code = %(into)s
    CROSS JOIN LATERAL (
        SELECT array_agg(l.id) AS ids
        FROM (VALUES (moved.id, moved.label_code, moved.rule_id, moved.assigned_by, moved.assigned_at),
                     (kept.id, kept.label_code, kept.rule_id, kept.assigned_by, kept.assigned_at))
             l (id, label_code, rule_id, assigned_by, assigned_at)
        WHERE l.rule_id IS NULL
          -- OFFSET 0 keeps this an index probe for each label. Without it the planner may hash the whole history.
          AND EXISTS (SELECT FROM governance.audit_historicallabel h
                      WHERE h.entity_code = moved.entity_code AND h.history_type = '+' AND h.assigned_by = l.assigned_by
                        AND ((h.id, h.label_code) = (l.id, l.label_code) OR h.assigned_at = l.assigned_at
                             OR l.assigned_by = 'axis_promote') OFFSET 0)) promoted
    WHERE moved.label_code = %(code)s)
RETURNING *
