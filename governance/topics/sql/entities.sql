SELECT count(*) FROM (
    SELECT entity_code::text FROM public.entity_labels WHERE label_code = %(code)s
    UNION
    SELECT entity_code FROM governance.axis_assignment WHERE node_ref = %(code)s AND status = 'active') touched
