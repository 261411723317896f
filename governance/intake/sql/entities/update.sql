UPDATE public.entities e SET title = o.title, body = o.body
FROM pg_temp.entity_outcome o WHERE e.code = o.code AND NOT o.is_new
RETURNING e.*
