-- An entity code is unique across collections, so a proposal may leave its collection out.
UPDATE pg_temp.gate_input i
SET entity_collection = coalesce(
    (SELECT b.collection_name FROM public.birth_registry b WHERE b.entity_code = i.entity_code),
    substring(i.entity_code FROM '^(\w+)::'),
    'unknown')
WHERE entity_collection IS NULL;

ANALYZE pg_temp.gate_input (entity_code, entity_collection, node_ref, rule_ref);

CREATE TEMPORARY TABLE gate_entity ON COMMIT DROP AS
SELECT e.collection AS entity_collection, e.code AS entity_code, e.title, e.fingerprint, e.gone
FROM (SELECT array_agg(entity_collection) AS collections, array_agg(entity_code) AS codes FROM pg_temp.gate_input) i,
     governance.entity_states(i.collections, i.codes, 'fingerprint') e;

ANALYZE pg_temp.gate_entity (entity_code, entity_collection);
