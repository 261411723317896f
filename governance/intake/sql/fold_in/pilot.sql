-- The pilot names a row by its bare key, where a birth may be <table>::<key>. What it turned down stays out.
SELECT 'public.axis_assignment' AS origin, {id} AS id, p.node_code::text AS tag_key,
       p.target_type::text AS entity_collection,
       CASE WHEN b.id IS NOT NULL OR strpos(p.target_code::text, '::') > 0 THEN p.target_code::text
            ELSE p.target_type || '::' || p.target_code END AS entity_code,
       {confidence}::numeric AS confidence, {source} AS method
FROM public.axis_assignment p
LEFT JOIN public.birth_registry b ON b.entity_code = p.target_code::text AND b.collection_name = p.target_type::text
WHERE p.axis_code = %(axis)s AND num_nulls(p.node_code, p.target_type, p.target_code) = 0
  AND lower(coalesce({status}, '')) NOT IN ('rejected', 'retracted', 'superseded', 'retired', 'deprecated')
