-- The host's columns for some nodes whose counts are known by now.
SELECT h.count_status, h.lifecycle_status, h.governance_status, h.warning_flags::json, h.final_substrate_ref,
       h.substrate_available, h.owner_blocker, h.related_axes::json, h.proof_source, h.host_grouping_status,
       h.host_drill_action, n.child_node_codes
FROM jsonb_populate_record(NULL::governance.explorer_binding, %(binding)s::jsonb) b,
     jsonb_populate_recordset(NULL::governance.rp_axis_node, %(nodes)s::jsonb) n,
     governance.explorer_in_host_words(n, b) h
ORDER BY n.sort_order
