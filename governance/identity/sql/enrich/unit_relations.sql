SELECT 'information_unit::' || source_unit_id AS source, lower(relation_type) AS type,
       'information_unit::' || target_unit_id AS target
FROM public.iu_relation
WHERE relation_status = 'active' AND coalesce(valid_time @> now(), true)
