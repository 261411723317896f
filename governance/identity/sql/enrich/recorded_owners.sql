UNION ALL
SELECT CASE WHEN object_type = ANY (%(axis_types)s) THEN 'axis_registry' ELSE 'taxonomy' END, object_ref,
       owner_gov_code, 'ownership', id
FROM public.governance_object_ownership
WHERE object_type = ANY (%(axis_types)s::text[] || %(topic_types)s::text[]) AND owner_kind = 'accountable'
  AND lifecycle_status = 'active' AND coalesce(effective_to > now(), true)
