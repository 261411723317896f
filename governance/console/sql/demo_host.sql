-- The demo's host, besides its topics and notes: what other programs would have written before the console came.
INSERT INTO public.governance_registry (code, name, gov_type) VALUES ('GOV-KNOWLEDGE', 'Knowledge team', 'system');
UPDATE public.collection_registry SET owner = 'team:knowledge';

INSERT INTO public.taxonomy_facets (code, name, description, cardinality, max_labels_per_entity, sort) VALUES
    ('FAC-TOPIC', 'Chủ đề · Topic', 'What a note is about. Agents propose, and reviewers decide.', 'multiple', 5, 1),
    ('FAC-KIND', 'Loại · Kind', 'What sort of thing an entity is. Rules assign it.', 'single', 0, 2);
INSERT INTO public.taxonomy_matrix (facet_id, composition_level, requirement)
SELECT id, 'atom', 'mandatory' FROM public.taxonomy_facets WHERE code = 'FAC-TOPIC';

INSERT INTO public.taxonomy (code, name, name_en, facet_id)
SELECT kind.*, f.id
FROM (VALUES ('KIND-NOTE', 'Ghi chú', 'Note'), ('KIND-RULE', 'Quy định', 'Regulation'),
             ('KIND-PROCESS', 'Quy trình', 'Process')) kind, public.taxonomy_facets f
WHERE f.code = 'FAC-KIND';
INSERT INTO public.taxonomy (code, name, name_en, facet_id)
SELECT t.code, t.name, t.name_en, f.id
FROM json_to_recordset(%(topics)s) t (code text, name text, name_en text), public.taxonomy_facets f
WHERE f.code = 'FAC-TOPIC';
UPDATE public.taxonomy child SET parent_id = parent.id, parent_facet = parent.facet_id, depth = 1
FROM json_to_recordset(%(topics)s) t (code text, parent_code text) JOIN public.taxonomy parent ON parent.code = t.parent_code
WHERE child.code = t.code;
INSERT INTO public.birth_registry (entity_code, collection_name, governance_role)
SELECT code, 'taxonomy', 'governed' FROM public.taxonomy;

-- The notes, and one regulation in sections. Its fifth section is missing, and its fourth has two containers.
CREATE TEMPORARY TABLE piece ON COMMIT DROP AS
SELECT id, address, title, text, NULL::integer AS place, NULL::uuid AS parent
FROM json_to_recordset(%(notes)s) n (id uuid, address text, title text, text text)
UNION ALL
SELECT md5('rule' || place)::uuid, 'D1-DIEU7-S' || place, title, text, place, md5('rule' || parent)::uuid
FROM (VALUES
    (1, NULL, 'Điều 7. Gán nhãn cho tri thức', 'Điều này quy định cách một nhãn trở thành chính thức.'),
    (2, 1, 'Đề xuất', 'Tác tử và nhân viên đều có thể đề xuất nhãn. Mỗi đề xuất phải nêu nguồn gốc.'),
    (3, 1, 'Xét duyệt', 'Một thành viên hội đồng, không phải người đề xuất, phê duyệt hoặc từ chối.'),
    (4, 2, 'Bằng chứng', 'Bằng chứng đi kèm đề xuất và được giữ lại cùng quyết định.'),
    (6, 1, 'Thu hồi', 'Nhãn đã duyệt có thể bị thu hồi, kèm lý do.')) section (place, parent, title, text);

INSERT INTO public.information_unit (id, canonical_address, unit_kind, lifecycle_status, owner_ref, identity_profile,
                                     created_by, updated_by, doc_code, section_code, sort_order, parent_or_container_ref)
SELECT id, address, CASE WHEN place IS NULL THEN 'note' ELSE 'regulation' END, 'active', 'team:knowledge',
       jsonb_build_object('title', title), 'demo', 'demo', CASE WHEN place IS NOT NULL THEN 'DIEU-7' END,
       'S' || place, place, parent
FROM piece;
INSERT INTO public.unit_version (unit_id, body, content_hash, version_seq, created_by)
SELECT id, text, encode(sha256(convert_to(text, 'UTF8')), 'hex'), 1, 'demo' FROM piece;
INSERT INTO public.iu_relation (source_unit_id, target_unit_id, relation_type)
SELECT parent, id, 'contains' FROM piece WHERE parent IS NOT NULL
UNION ALL SELECT md5('rule3')::uuid, md5('rule4')::uuid, 'contains';
INSERT INTO public.iu_tree_path (unit_id, root_unit_id, parent_id, depth, path_ids, sibling_order, path_hash)
WITH RECURSIVE tree AS (
    SELECT id, parent, place, ARRAY[id] AS ids FROM piece WHERE place = 1
    UNION ALL SELECT p.id, p.parent, p.place, tree.ids || p.id FROM piece p JOIN tree ON p.parent = tree.id)
SELECT id, ids[1], parent, cardinality(ids) - 1, ids, place, md5(ids::text) FROM tree;
INSERT INTO public.tac_logical_unit (canonical_address, doc_code, sort_order, section_code, identity_profile, lifecycle_status)
SELECT address, 'DIEU-7', place, 'S' || place, jsonb_build_object('title', title),
       CASE WHEN place < 6 THEN 'active' ELSE 'draft_only' END
FROM piece WHERE place IS NOT NULL;

INSERT INTO public.workflows (process_code, title, parent_workflow_id, trigger_kind, owner) VALUES
    ('WF-INTAKE', 'Take in a document', NULL, 'manual', 'team:intake'),
    ('WF-SPLIT', 'Split it into units', 1, 'event', NULL),
    ('WF-TAG', 'Propose its topics', 1, 'event', NULL),
    ('WF-NIGHT', 'Nightly upkeep', NULL, 'schedule', 'team:operations'),
    ('WF-BACKUP', 'Back up the database', 4, 'schedule', 'team:operations'),
    ('WF-SCAN', 'Scan for drift', 4, 'schedule', NULL),
    ('WF-RESTORE', 'Restore from a backup', NULL, 'manual', 'team:operations');
INSERT INTO public.universal_edges (source_collection, source_id, source_code, target_collection, target_id, target_code, edge_type)
VALUES ('workflows', 7, 'WF-RESTORE', 'workflows', 5, 'WF-BACKUP', 'USES'),
       ('workflows', 3, 'WF-TAG', 'workflows', 2, 'WF-SPLIT', 'USES');

INSERT INTO public.label_rules (name, facet_id, rule_type, condition, result_label)
SELECT rule.name, f.id, 'collection', rule.condition::jsonb, rule.label
FROM (VALUES ('A workflow is a process', '{"collection": "workflows"}', 'KIND-PROCESS'),
             ('A unit outside any document is a note', '{"collection": "information_unit"}', 'KIND-NOTE'),
             ('A unit of a document is a regulation', '{"collection": "information_unit"}', 'KIND-RULE'))
     rule (name, condition, label), public.taxonomy_facets f
WHERE f.code = 'FAC-KIND';
INSERT INTO public.entity_labels (entity_code, label_code, assigned_by, rule_id, assigned_at)
SELECT code, r.result_label, 'rule', r.id, now()
FROM (SELECT process_code, 'KIND-PROCESS' FROM public.workflows
      UNION ALL
      SELECT 'information_unit::' || id, CASE WHEN place IS NULL THEN 'KIND-NOTE' ELSE 'KIND-RULE' END FROM piece)
     labelled (code, label)
JOIN public.label_rules r ON r.result_label = labelled.label;

-- Labels that nobody reviewed, for the scan to find.
INSERT INTO public.entity_labels (entity_code, label_code, assigned_by, assigned_at)
VALUES ('WF-BACKUP', 'TOP-BACKUP', 'auto', now()), ('WF-NIGHT', 'TOP-ORCH', 'auto', now());
