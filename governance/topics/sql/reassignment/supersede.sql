UPDATE governance.axis_assignment a
SET status = 'superseded', superseded_by = ended.new_id, valid_time = governance.ended(a.valid_time)
FROM (SELECT old_id AS id, new_id FROM pg_temp.reassignment WHERE position = 1
      UNION ALL
      SELECT rival_id, new_id FROM pg_temp.reassignment WHERE copied AND rival_id IS NOT NULL) ended
WHERE a.id = ended.id AND a.status = 'active'
