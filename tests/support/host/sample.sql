-- A small host on the standalone tables. Setup makes FAC-08 the reviewed axis AX-TOPIC.
INSERT INTO apr_action_types (action_code, handler_ref, risk_level) VALUES
    ('register_axis', 'unimplemented', 'high'), ('register_topic_node', 'unimplemented', 'high');

INSERT INTO taxonomy_facets (code, name, cardinality, max_labels_per_entity, sort) VALUES
    ('FAC-01', 'Chuyên môn', 'multiple', 3, 1), ('FAC-02', 'Vai trò', 'single', 0, 2), ('FAC-08', 'Chủ đề', 'multiple', 0, 8);
INSERT INTO taxonomy_matrix (facet_id, composition_level, requirement) VALUES (3, 'atom', 'mandatory');

INSERT INTO taxonomy (code, name, name_en, facet_id, parent_id, depth) VALUES
    ('LBL-DATA', 'Dữ liệu', 'Data', 1, NULL, 0),
    ('LBL-RULE', 'Quy tắc', 'Rule', 2, NULL, 0),
    ('T-OPS', 'Vận hành', 'Operations', 3, NULL, 0),
    ('T-BACKUP', 'Sao lưu', 'Backups', 3, 3, 1),
    ('T-RESTORE', 'Khôi phục', 'Restores', 3, 4, 2),
    ('T-ORCH', 'Điều phối', 'Orchestration', 3, 3, 1),
    ('T-SEC', 'Bảo mật', 'Security', 3, NULL, 0),
    ('T-LAW', 'Pháp lý', 'Law', 3, NULL, 0);
UPDATE taxonomy SET parent_facet = facet_id WHERE parent_id IS NOT NULL;
INSERT INTO birth_registry (entity_code, collection_name, composition_level) SELECT code, 'taxonomy', 'atom' FROM taxonomy;

-- Units 1 to 200. tests.support.factories.unit(n) gives unit n's entity code.
INSERT INTO information_unit (id, canonical_address, unit_kind, owner_ref, identity_profile, created_by, updated_by)
SELECT ('00000000-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid, 'doc.' || n, 'note', 'team:knowledge',
       jsonb_build_object('title', 'Nightly backup report ' || n), 'load', 'load'
FROM generate_series(1, 200) n;
INSERT INTO unit_version (unit_id, body, content_hash, version_seq, created_by)
SELECT id, 'The backup of ' || canonical_address || ' finished, and a restore was tried.', '', 1, 'load' FROM information_unit;

INSERT INTO workflows (process_code, title, parent_workflow_id, trigger_kind) VALUES
    ('WF-1', 'Receive a document', NULL, 'manual'), ('WF-2', 'Split a document', 1, 'event');
INSERT INTO label_rules (name, facet_id, rule_type, condition, result_label)
VALUES ('Every workflow is a rule', 2, 'collection', '{"collection": "workflows"}', 'LBL-RULE');
INSERT INTO entity_labels (entity_code, label_code, assigned_by, rule_id, assigned_at)
SELECT process_code, 'LBL-RULE', 'rule', 1, now() FROM workflows;
