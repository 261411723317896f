-- A copy of what pages look topics up by. The console may put no index on the host's taxonomy, so it keeps these.
-- They hold nothing of their own: governance.refresh_topic_index() makes them again.

-- `parent_id` is 0 unless the parent is on the same facet.
CREATE TABLE governance.topic_place (
    id integer PRIMARY KEY,
    code text COLLATE "C" NOT NULL,
    facet_id integer NOT NULL,
    status text,
    parent_id integer NOT NULL,
    parent_status text,
    children integer NOT NULL,
    active_children integer NOT NULL,
    deprecated_children integer NOT NULL,
    sort_vi text COLLATE "C" NOT NULL,
    sort_en text COLLATE "C" NOT NULL,
    digest bigint NOT NULL
);
CREATE INDEX topic_place_vi ON governance.topic_place (facet_id, parent_id, sort_vi, code);
CREATE INDEX topic_place_en ON governance.topic_place (facet_id, parent_id, sort_en, code);
CREATE INDEX topic_place_stranded ON governance.topic_place (facet_id)
    WHERE status IN ('active', 'deprecated') AND parent_id <> 0 AND parent_status IS DISTINCT FROM 'active';
CREATE INDEX topic_place_waiting ON governance.topic_place (id) WHERE status IN ('candidate', 'provisional');

-- `terms` are the folded code, name and English name, then the further names and synonyms. `keys` are each term's
-- pairs of letters, each whole term after "=", and the facet after "#".
CREATE TABLE governance.topic_words (
    id integer PRIMARY KEY,
    code text COLLATE "C" NOT NULL,
    facet_id integer NOT NULL,
    name_length integer NOT NULL,
    terms text[] NOT NULL,
    joined text NOT NULL,
    keys text[] COLLATE "C" NOT NULL,
    digest bigint NOT NULL
);
CREATE INDEX topic_words_shortest ON governance.topic_words (facet_id, name_length, code);
-- Every search reads the whole pending list, so it is kept short.
CREATE INDEX topic_words_keys ON governance.topic_words USING gin (keys) WITH (gin_pending_list_limit = 256);

CREATE TABLE governance.topic_totals (
    facet_id integer PRIMARY KEY,
    topics integer NOT NULL,
    active integer NOT NULL,
    waiting integer NOT NULL,
    official_digest text NOT NULL
);

CREATE TABLE governance.topic_index_state (
    id boolean PRIMARY KEY DEFAULT true CHECK (id),
    counters text,
    row_versions text
);
