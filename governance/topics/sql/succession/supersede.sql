UPDATE governance.axis_assignment a
SET status = 'superseded', superseded_by = ended.heir_id, valid_time = governance.ended(a.valid_time)
FROM (SELECT old_id AS id, heir_id FROM pg_temp.succession WHERE position = 1
      UNION ALL
      SELECT rival_id, heir_id FROM pg_temp.succession WHERE copied AND rival_id IS NOT NULL) ended
WHERE a.id = ended.id AND a.status = 'active'
