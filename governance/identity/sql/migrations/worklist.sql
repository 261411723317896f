-- The births that the current enrichment run has yet to write, with what their own rows and edges say.
-- It outlives a transaction, so it cannot be a temporary table behind a pooler. Every run fills it anew.
CREATE UNLOGGED TABLE governance.enrichment_worklist (
    birth_id bigint PRIMARY KEY,
    source text NOT NULL,
    row_found boolean NOT NULL DEFAULT false,
    owner text,
    owner_column text,
    address text,
    title text,
    relations jsonb
);
