-- The baselines' own copy of the same rows, with the indexes that the table was first designed with.
CREATE SCHEMA plain;
CREATE TABLE plain.axis_assignment AS
SELECT id, axis_code, entity_kind, entity_collection, entity_code, entity_uuid, node_ref, zone, match_score, confidence,
       evidence, provenance, assigned_by, rule_ref, review_decision_ref, valid_time, revision, superseded_by, status,
       created_by, created_at
FROM governance.axis_assignment;
ALTER TABLE plain.axis_assignment ADD PRIMARY KEY (id), ADD CHECK (provenance IS NOT NULL OR zone = 'quarantine'),
    ADD FOREIGN KEY (axis_code) REFERENCES public.axis_registry, ADD FOREIGN KEY (node_ref) REFERENCES public.taxonomy (code);
CREATE UNIQUE INDEX ON plain.axis_assignment (axis_code, entity_collection, entity_code, node_ref) WHERE status = 'active';
CREATE INDEX ON plain.axis_assignment (axis_code, zone);
CREATE INDEX ON plain.axis_assignment (entity_collection, entity_code);
CREATE INDEX ON plain.axis_assignment USING gin (provenance);
CREATE INDEX ON plain.axis_assignment USING gin (evidence);

CREATE TABLE plain.entity_labels AS TABLE public.entity_labels;
ALTER TABLE plain.entity_labels ADD PRIMARY KEY (id), ADD UNIQUE (entity_code, label_code),
    ALTER id SET DEFAULT nextval('public.entity_labels_id_seq');
CREATE INDEX ON plain.entity_labels (label_code);
