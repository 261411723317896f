SELECT coalesce(array_agg(assignment_id) FILTER (WHERE waiting), '{}') AS ids,
       count(*) FILTER (WHERE found_wrong) AS found_wrong
FROM governance.sample_marks WHERE sample_id = %s AND NOT drawn AND (position IS NULL OR position > %s)
