SELECT '{record}', to_jsonb({key}),
       CASE h.history_type WHEN '+' THEN 'added' WHEN '~' THEN 'changed' WHEN '-' THEN 'removed' END,
       {axis}::text, {entity}::text, {topic}::text, row_to_json(exported), {replaced}::jsonb
FROM ({rows}) h, LATERAL (SELECT {values}) exported
