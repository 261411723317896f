-- The contract's rows for one registry row, saved or not.
SELECT n.node_code, n.label, n.parent_codes, n.count_value, n.child_count, n.node_status, n.group_value,
       n.entity_codes, n.label_codes, n.coordinates::json, n.reliability_note, n.source_status, n.source_error,
       d.grouping_status, d.drill_action, d.next_route, d.governance_class, d.is_candidate, d.reliability_label
FROM jsonb_populate_record(NULL::governance.explorer_binding, %(binding)s::jsonb) b,
     governance.explorer_axis_nodes(%(axis)s::jsonb, false) n, governance.explorer_decorate(n, b) d
ORDER BY n.sort_order
