INSERT INTO taxonomy_facets (code, name, cardinality, max_labels_per_entity)
VALUES ('FAC-08', 'Topic', 'multiple', 3), ('FAC-02', 'Role', 'single', 0)
ON CONFLICT (code) DO UPDATE SET name = excluded.name, max_labels_per_entity = excluded.max_labels_per_entity;
INSERT INTO taxonomy (code, name, facet_id)
SELECT upper(name) || '-' || n, name || ' ' || n, id FROM taxonomy_facets, generate_series(1, %(topics)s) n
WHERE code IN ('FAC-08', 'FAC-02');
INSERT INTO birth_registry (entity_code, collection_name) SELECT code, 'taxonomy' FROM taxonomy
ON CONFLICT DO NOTHING;

INSERT INTO information_unit (id, canonical_address, unit_kind, owner_ref, identity_profile, created_by, updated_by)
SELECT lpad(to_hex(n), 32, '0')::uuid, 'doc.' || n, 'note', 'team:knowledge', jsonb_build_object('title', 'Note ' || n),
       'load', 'load'
FROM generate_series(1, %(entities)s) n;
