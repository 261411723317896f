-- The keys of the topics just activated, and of any active topic whose tags an earlier run did not finish.
SELECT f.origin, f.tag_key, f.node_ref
FROM governance.folded_tag f JOIN public.taxonomy t ON t.code = f.node_ref AND t.status = 'active'
WHERE f.axis_code = %(axis)s
  AND (f.node_ref = ANY (%(codes)s) OR f.node_ref IN (SELECT code FROM governance.topics_backing))
