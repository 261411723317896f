-- A promotion put a label there if the console's history records its insert. `assigned_by` cannot tell:
-- on some hosts a promotion writes the same value as a person does. A label that another program has
-- since claimed, by setting its rule or its source, stays. A reload of the host's table changes the ids, so the
-- insert is also known by its time, or by a source that only a promotion writes.
-- OFFSET 0 keeps each EXISTS one index probe for each row, where a large batch would hash the whole table.
-- || '' leaves only the index on entity and topic: the zone's would be read whole for each row.
SELECT l.id
FROM governance.axis_assignment a
JOIN public.entity_labels l ON l.entity_code = a.entity_code AND l.label_code = a.node_ref
WHERE a.id = ANY (%(ids)s::uuid[]) AND l.rule_id IS NULL
  AND EXISTS (SELECT FROM governance.audit_historicallabel h
              WHERE h.entity_code = l.entity_code AND h.history_type = '+' AND h.assigned_by = l.assigned_by
                AND ((h.id, h.label_code) = (l.id, l.label_code) OR h.assigned_at = l.assigned_at
                     OR l.assigned_by = 'axis_promote')
                -- Putting a removed label back does not make it the console's.
                AND NOT EXISTS (SELECT FROM governance.audit_historicallabel removed
                                WHERE removed.id = h.id AND removed.history_id < h.history_id
                                  AND removed.history_type = '-' AND removed.entity_code = h.entity_code OFFSET 0)
              OFFSET 0)
  AND NOT EXISTS (SELECT FROM governance.axis_assignment other
                  WHERE other.entity_code = a.entity_code AND other.node_ref = a.node_ref AND other.id <> a.id
                    AND other.zone || '' = 'approved' AND other.status || '' = 'active'
                    AND other.id <> ALL (%(ids)s::uuid[]) OFFSET 0)
