DELETE FROM public.entity_labels l
USING governance.axis_assignment a
JOIN governance.axis_rules x ON x.axis_code = a.axis_code AND x.cardinality = 'single'
WHERE a.id = %(id)s AND l.entity_code = a.entity_code AND l.label_code = ANY (%(topics)s::text[])
RETURNING l.*
