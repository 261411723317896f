INSERT INTO public.collection_registry (code, collection_name, governance_role, birth_code_column)
SELECT DISTINCT 'COL-' || collection, collection, 'governed', 'code' FROM pg_temp.entity_outcome
ON CONFLICT DO NOTHING
