-- The entities behind each coverage figure, as the scan saw them. A group's births are cut into blocks.
-- The row with no axis holds the whole block, and the others hold the part that an axis reaches.
CREATE TABLE governance.coverage_block (
    axis_code text NOT NULL,
    collection text NOT NULL,
    composition_level text NOT NULL,
    block bigint NOT NULL,
    cover text NOT NULL,
    size integer NOT NULL,
    checksum bigint NOT NULL,
    birth_ids bigint[] NOT NULL,
    PRIMARY KEY (axis_code, collection, composition_level, block, cover)
);
