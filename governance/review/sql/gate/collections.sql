-- An entity code is unique across collections, so a proposal may leave its collection out.
UPDATE pg_temp.gate_input i
SET entity_collection = coalesce(
    (SELECT b.collection_name FROM public.birth_registry b WHERE b.entity_code = i.entity_code),
    substring(i.entity_code FROM '^(\w+)::'),
    'unknown')
WHERE entity_collection IS NULL;

ANALYZE pg_temp.gate_input (entity_code, entity_collection, node_ref, rule_ref);
