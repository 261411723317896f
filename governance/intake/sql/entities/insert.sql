INSERT INTO public.entities (code, collection, title, body)
SELECT code, collection, title, body FROM pg_temp.entity_outcome WHERE is_new ORDER BY line
RETURNING *
