SELECT count(node_code) FILTER (WHERE NOT (%(official)s AND governance.explorer_is_candidate(node_status))) AS size,
       min(source_status) AS status, min(source_error) AS error,
       (governance.explorer_bind(%(axis)s::jsonb)).resolver_error
FROM governance.explorer_axis_nodes(%(axis)s::jsonb, false)
