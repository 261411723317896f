SELECT count(*) FILTER (WHERE is_new) AS added,
       count(*) FILTER (WHERE NOT is_new) AS updated,
       (SELECT count(*) FROM pg_temp.entity_input) - count(*) AS unchanged
FROM pg_temp.entity_outcome
