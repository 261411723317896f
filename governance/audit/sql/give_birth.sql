INSERT INTO public.birth_registry (entity_code, collection_name, species_code, composition_level, dot_origin,
                                   born_at, governance_role, certified)
SELECT code, %(collection)s, %(species)s, 'atom', 'axis-console', now(),
       coalesce((SELECT governance_role FROM public.collection_registry WHERE collection_name = %(collection)s),
                'governed'),
       false
FROM unnest(%(codes)s::text[]) code
ON CONFLICT (entity_code) DO NOTHING
RETURNING *
