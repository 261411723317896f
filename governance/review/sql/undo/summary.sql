SELECT count(*) AS rows,
       array_agg(DISTINCT axis_code) AS axis_codes,
       coalesce(array_agg(id) FILTER (WHERE was_status = 'active' AND was_zone = 'candidate'), '{}') AS waiting,
       coalesce(array_agg(id) FILTER (WHERE returns AND left_zone = 'approved'), '{}') AS unapproved,
       coalesce(array_agg(id) FILTER (WHERE was_zone = 'approved' AND was_status = 'active' AND left_status <> 'active'),
                '{}') AS approved_again,
       (array_agg(id ORDER BY returns IS NOT TRUE, id))[1:%(listed)s] AS listed
FROM pg_temp.undoing
