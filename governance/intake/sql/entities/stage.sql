SET LOCAL client_min_messages = warning;
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;
DROP TABLE IF EXISTS pg_temp.entity_input, pg_temp.entity_outcome;
CREATE TEMPORARY TABLE entity_input (line integer NOT NULL, code text NOT NULL, collection text, title text, body text)
ON COMMIT DROP;
