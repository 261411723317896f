SELECT x.axis_code AS key, x.axis_code
FROM public.axis_registry x
WHERE x.lifecycle_status = 'active'
  AND NOT EXISTS (SELECT FROM public.birth_registry b
                  WHERE b.entity_code = x.axis_code AND b.collection_name = 'axis_registry')
  -- A host's own trigger may have given the birth, under <table>::<id>.
  AND NOT EXISTS (SELECT FROM public.birth_registry b
                  WHERE b.entity_code = 'axis_registry::' || (to_jsonb(x) ->> 'id')
                    AND b.collection_name = 'axis_registry')
