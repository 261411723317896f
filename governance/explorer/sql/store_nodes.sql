INSERT INTO governance.explorer_adapternode
    (axis_code, node_code, label, parent_codes, count_value, status, entity_code, attributes, sort_order)
SELECT %(axis)s, node_code, label, parent_codes, count_value, status, entity_code, attributes, sort_order
FROM jsonb_populate_recordset(NULL::governance.explorer_adapternode, %(nodes)s::jsonb)
