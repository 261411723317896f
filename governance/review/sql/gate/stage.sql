SET LOCAL client_min_messages = warning;
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;
DROP TABLE IF EXISTS pg_temp.gate_input, pg_temp.gate_entity, pg_temp.gate_outcome;
CREATE TEMPORARY TABLE gate_input (
    line integer NOT NULL,
    entity_collection text,
    entity_code text NOT NULL,
    node_ref text NOT NULL,
    created_by text NOT NULL,
    assigned_by text NOT NULL,
    match_score numeric(5, 4),
    confidence numeric(5, 4),
    rule_ref integer,
    entity_kind text,
    entity_uuid uuid,
    evidence jsonb,
    provenance jsonb,
    version integer,
    fingerprint text
) ON COMMIT DROP;
