-- Fills the standalone tables to production's shape: 1,069,055 births and 787,723 labels at scale 1.
-- A real host lacks the standalone tables' extra indexes, so they go first.
DROP INDEX birth_registry_collection_name_id_idx, taxonomy_facet_id_idx, taxonomy_parent_id_idx,
    information_unit_doc_code_idx, information_unit_parent_or_container_ref_idx, iu_relation_source_unit_id_idx,
    iu_relation_target_unit_id_idx, universal_edges_source_code_idx, universal_edges_target_code_idx,
    approval_requests_id_idx;
CREATE INDEX ON birth_registry (collection_name);

INSERT INTO taxonomy_facets (code, name, cardinality) VALUES ('FAC-01', 'Field', 'multiple'), ('FAC-08', 'Topic', 'multiple');
INSERT INTO taxonomy_matrix (facet_id, composition_level, requirement) VALUES (2, 'atom', 'mandatory');
INSERT INTO taxonomy (code, name, name_en, facet_id, parent_id, depth)
SELECT 'T-' || n, 'Chủ đề ' || n, 'Topic ' || n, 2, CASE WHEN n > 30 THEN 1 + mod(n, 30) END, (n > 30)::integer
FROM generate_series(1, 130) n;
INSERT INTO taxonomy (code, name, facet_id) SELECT 'F-' || n, 'Field ' || n, 1 FROM generate_series(0, 3) n;
INSERT INTO birth_registry (entity_code, collection_name) SELECT code, 'taxonomy' FROM taxonomy;

INSERT INTO information_unit (id, canonical_address, unit_kind, owner_ref, identity_profile, created_by, updated_by)
SELECT md5(n::text)::uuid, 'doc.' || n, 'note', 'team:knowledge',
       jsonb_build_object('title', 'A note on word' || mod(n, 5000) || ' and its uses'), 'load', 'load'
FROM generate_series(1, %(units)s) n;
INSERT INTO unit_version (unit_id, body, content_hash, version_seq, created_by)
SELECT id, repeat('A sentence of the text. ', 20), '', 1, 'load' FROM information_unit;

INSERT INTO collection_registry (code, collection_name, governance_role, owner)
SELECT 'COL-' || 100 + n, 'bulk_' || n, 'observed', 'team:' || mod(n, 7) FROM generate_series(0, 139) n;
DO $$ BEGIN
    FOR n IN 0..139 LOOP
        EXECUTE format('CREATE TABLE public.%%I (id integer PRIMARY KEY, title text, owner text)', 'bulk_' || n);
    END LOOP;
END $$;
