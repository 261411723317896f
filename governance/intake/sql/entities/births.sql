INSERT INTO public.birth_registry (entity_code, collection_name, composition_level, dot_origin, governance_role)
SELECT code, collection, 'atom', 'axis-console', 'governed' FROM pg_temp.entity_outcome WHERE is_new ORDER BY line
RETURNING *
