-- OFFSET 0 keeps the check one index probe for each row. Without it, a large batch hashes every label.
SELECT count(*) FROM governance.axis_assignment a
WHERE id = ANY (%(ids)s::uuid[])
  AND EXISTS (SELECT FROM public.entity_labels l WHERE l.entity_code = a.entity_code AND l.label_code = a.node_ref OFFSET 0)
